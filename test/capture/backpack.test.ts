import assert from "node:assert/strict"
import { check, hello, HELLO, Recording, refusal, zip } from "./recording.js"

const common = ([rs, e, d4, d5, d6, d7]) => rs | (e << 2) | 8 | (d4 << 4) | (d5 << 5) | (d6 << 6) | (d7 << 7)
const mjkdz = ([rs, e, d4, d5, d6, d7]) => d4 | (d5 << 1) | (d6 << 2) | (d7 << 3) | (e << 4) | (rs << 6)

class I2c extends Recording {
    constructor() {
        super(["SDA", "SCL"], { SDA: 1, SCL: 1 })
        this.wait(5000)
    }

    /** As many masters do, it changes SDA as SCL falls. */
    write(address, bytes, acknowledge = 0) {
        this.set({ SDA: 0 }, 5000)
        for (const byte of [address << 1, ...bytes]) {
            const bits = [7, 6, 5, 4, 3, 2, 1, 0].map(bit => (byte >> bit) & 1)
            for (const SDA of [...bits, acknowledge]) this.set({ SCL: 0, SDA }, 5000).set({ SCL: 1 }, 5000)
        }
        return this.set({ SCL: 0, SDA: 0 }, 5000).set({ SCL: 1 }, 5000).set({ SDA: 1 }, 5000)
    }

    /** Sends each change of a driver's pins in a transaction, and keeps its pauses. */
    relay(driver, address = 0x27, byteOf = common) {
        driver.rows.forEach(([atNs, levels], index) => {
            this.wait(atNs - (driver.rows[index - 1]?.[0] ?? 0)).write(address, [byteOf(levels)])
        })
        return this
    }
}

const BUS = ["--bus", "pcf8574"]

describe("a PCF8574 backpack's SDA and SCL", () => {
    it("give the screen, among other devices' traffic", async () => {
        const bus = new I2c().write(0x20, [0xff], 1).write(0x68, [0xff, 0]).relay(hello())
        for (const content of [bus.vcd(), bus.csv(1e6), zip(bus.session(5e5))]) {
            const result = await check(content, ...BUS)
            assert.deepEqual([result.lines, result.violations, result.diagnoses], [HELLO, [], []])
            assert.match(result.assumptions.join(), /at 0x27/)
        }
    })

    it("follow another pin map", async () => {
        const vcd = new I2c().relay(hello(), 0x20, mjkdz).vcd()
        assert.deepEqual((await check(vcd, ...BUS, "--pins", "map=mjkdz")).lines, HELLO)
    })

    it("prove at any rate that E rose together with RS", async () => {
        const bus = new I2c().relay(hello()).write(0x27, [0x8c, 0x88, 0x0c, 0x08])
        assert.deepEqual((await check(zip(bus.session(5e5)), ...BUS)).violationCounts, { tsu1: 1 })
    })

    it("ask which of two likely addresses is the backpack", async () => {
        const vcd = new I2c().write(0x3c, [0]).relay(hello()).vcd()
        assert.match(await refusal(vcd, ...BUS), /0x3C or 0x27.*--pins address=/)
        assert.deepEqual((await check(vcd, ...BUS, "--pins", "address=0x27")).lines, HELLO)
    })

    it("say what is wrong when there is no backpack or no --bus", async () => {
        const vcd = new I2c().write(0x68, [0]).vcd()
        assert.match(await refusal(vcd, ...BUS), /answered are 0x68/)
        assert.match(await refusal(vcd), /add --bus pcf8574/)
    })
})
