import assert from "node:assert/strict"
import {
    C81C_BW_LW63,
    C81D_FTW_LW65,
    emulate,
    instructions,
    parallelBus,
    SSC2F16DLNW_S,
    startLcd,
} from "../../sim/index.js"
import { assertShows, start } from "../support/display.js"

const HIGH = 0x12
const LOW = 0x22

describe("parallelBus", () => {
    const pinsOf = () => emulate("16x2").pins

    it("names a missing pin", () => {
        assert.throws(() => parallelBus({ ...pinsOf(), e: undefined }), /e must be a pin/)
        assert.throws(() => parallelBus({ ...pinsOf(), rs: 2 }), /rs must be a pin.*not 2/)
        assert.throws(() => parallelBus({ ...pinsOf(), rw: undefined }), /rw must be a pin/)
        const pins = pinsOf()
        assert.throws(
            () => parallelBus({ ...pins, data: [...pins.data.slice(1), undefined] }),
            /data\[3\] must be a pin/,
        )
    })

    it("names a repeated pin", () => {
        const pins = pinsOf()
        assert.throws(() => parallelBus({ ...pins, rs: pins.data[2] }), /data\[2\].* rs|rs.* data\[2\]/)
    })

    it("says how many data pins it takes", () => {
        const pins = pinsOf()
        assert.throws(() => parallelBus({ ...pins, data: pins.data.slice(1) }), /4 pins .* or 8 .*not 3/)
        assert.throws(() => parallelBus(undefined), /4 pins/)
    })

    it("is not a bus until it is called", async () => {
        await assert.rejects(
            startLcd(SSC2F16DLNW_S, parallelBus),
            /the bus must be the result of parallelBus/,
        )
    })

    it("touches no pin when it refuses", () => {
        const display = emulate("16x2")
        assert.throws(() => parallelBus({ ...display.pins, rs: display.pins.e }))
        assert.equal(display.elapsedNs, 0)
    })

    it("refuses to read a 5 V module unless a level shifter is declared", async () => {
        const display = emulate(SSC2F16DLNW_S, { bus: "4bit-rw", levelShifter: false })
        await assert.rejects(startLcd(SSC2F16DLNW_S, display.bus()), /5 V.*levelShifter/)
        assert.deepEqual(display.violations, [])
    })

    it("reads a 3.3 V module without one", async () => {
        const { display, lcd } = await start(C81C_BW_LW63, { bus: "4bit-rw", levelShifter: false })
        await lcd.show("abc")
        assert.deepEqual(await instructions(lcd).readStatus(), { busy: false, address: 3 })
        assertShows(display, ["abc"])
    })

    it("says that reading needs R/W", async () => {
        const { lcd } = await start()
        await assert.rejects(instructions(lcd).read(1), /R\/W/)
    })

    it("polls a clear, and so finishes sooner than a timed wait", async () => {
        const clearNs = async bus => {
            const { display, lcd } = await start("16x2", { bus, oscillatorKHz: 350 })
            const before = display.elapsedNs
            await instructions(lcd).clear()
            return display.elapsedNs - before
        }
        assert.ok((await clearNs("4bit-rw")) < 1.5e6)
        assert.ok((await clearNs("4bit")) > 2.17e6)
    })

    it("times out with the likely cause when the busy flag never clears", async () => {
        for (const fault of [{ kind: "unplugged" }, { kind: "stuck", line: "DB7", level: 1 }]) {
            const display = emulate("16x2", { bus: "4bit-rw" })
            display.inject(fault)
            await assert.rejects(startLcd(display.module, display.bus()), /stays busy.*power.*DB7/)
        }
    })

    it("writes only the pins that change, and pads nothing, on a slow platform", async () => {
        const { display, lcd } = await start("16x2", { pinNs: 100000 })
        await lcd.show("3")
        const before = display.elapsedNs
        await lcd.show("3".repeat(16))
        // Both nibbles of "3" are alike: one write of RS, then two pulses a character.
        assert.equal((display.elapsedNs - before) / 100000, 1 + 15 * 4)
    })

    it("drives RESET and CSB of an ST7036", async () => {
        const { display, lcd } = await start(C81D_FTW_LW65, { also: ["reset", "csb"] })
        await lcd.show("ST7036")
        assertShows(display, ["ST7036"])
    })

    it("keeps the timings of an oscillator below the datasheet's when told of it", async () => {
        const { display, lcd } = await start("16x2", { oscillatorKHz: 60 }, { oscillatorKHz: 60 })
        await lcd.show("slow")
        assertShows(display, ["slow"])
    })

    for (const [module, wiring] of [
        ["16x2", "4bit"],
        ["40x4", "8bit"],
        ["20x4", "4bit-rw"],
    ]) {
        it(`drives a ${module} on other ${wiring} pins in real time, however busy the host was at the start`, async () => {
            const display = emulate(module, { bus: wiring, pinNs: 1, oscillatorKHz: 190 })
            const { clock } = display.ports.board
            const startedAt = process.hrtime.bigint()
            const realNs = () => Number(process.hrtime.bigint() - startedAt)
            let delayNs = 200_000
            const foreign = pin => ({
                setMode(mode) {
                    for (const endNs = realNs() + delayNs; realNs() < endNs;);
                    clock.nowNs = Math.max(clock.nowNs, realNs())
                    pin.setMode(mode)
                },
                get value() {
                    clock.nowNs = Math.max(clock.nowNs, realNs())
                    return pin.value
                },
            })
            const pins = { ...display.pins, data: display.pins.data.map(foreign) }
            for (const name of ["rs", "rw", "e", "e2"]) if (pins[name]) pins[name] = foreign(pins[name])
            const lcd = await startLcd(display.module, parallelBus(pins))
            delayNs = 0
            await lcd.show("real time\n5 €")
            assert.equal(await lcd.refresh(), false)
            assertShows(display, ["real time", "5 €"])
        })
    }
})

describe("starting after a restart of the microcontroller alone", () => {
    async function leaveNibble(display, nibble, isData) {
        const { rs, e, data } = display.pins
        rs.setMode(isData ? HIGH : LOW)
        data.slice(-4).forEach((pin, bit) => pin.setMode(nibble & (1 << bit) ? HIGH : LOW))
        for (const mode of [HIGH, LOW]) {
            await display.advance(0.1)
            e.setMode(mode)
        }
        await display.advance(0.1)
    }

    for (const module of [SSC2F16DLNW_S, C81D_FTW_LW65]) {
        for (const bus of ["4bit", "8bit", "4bit-rw"]) {
            it(`${module().name}, ${bus}: works from 8-bit mode, 4-bit mode and each pending nibble`, async () => {
                for (let state = -2; state < 16; state++) {
                    const { display, lcd } = await start(module, { bus })
                    await lcd.show("stale")
                    await instructions(lcd).setEntryMode("left", true)
                    await instructions(lcd).shiftDisplay("right")
                    await instructions(lcd).raw(state === -2 ? 0x30 : 0x20)
                    if (state >= 0) await leaveNibble(display, state, false)
                    await (await startLcd(module, display.bus())).show("fresh")
                    assert.equal(display.lines[0].trimEnd(), "fresh")
                    assert.ok(display.glass.dots.flat(2).some(Boolean))
                    assert.deepEqual(
                        display.violations.filter(({ severity }) => severity === "error"),
                        [],
                    )
                }
            })
        }
    }

    it("works from half of a data byte", async () => {
        const { display } = await start()
        await leaveNibble(display, 4, true)
        await (await startLcd(display.module, display.bus())).show("fresh")
        assert.equal(display.lines[0].trimEnd(), "fresh")
    })

    it("never raises E before the first wake-up", async () => {
        const display = emulate("16x2", { pinNs: 30000 })
        const rises = []
        display.panel.onEdge((atNs, levels) => levels & (1 << 10) && rises.push([atNs, levels & 0xf0]))
        await startLcd(display.module, display.bus())
        assert.ok(rises[0][0] > 40e6)
        assert.deepEqual(
            rises.slice(0, 4).map(([, data]) => data),
            [0x30, 0x30, 0x30, 0x20],
        )
    })
})

describe("two displays", () => {
    for (const hardware of [{ bus: "4bit" }, { bus: "8bit-rw" }, { bus: "pcf8574" }, { bus: "74hc595" }]) {
        it(`share a ${hardware.bus} bus, even when started and written at once`, async () => {
            const first = emulate("16x2", { ...hardware, address: 0x27, oscillatorKHz: 190, pinNs: 700 })
            const second = emulate("20x4", { ...hardware, address: 0x3f, oscillatorKHz: 190, sharing: first })
            const buses = [first.bus(), second.bus()]
            const [a, b] = await Promise.all([
                startLcd(first.module, buses[0]),
                startLcd(second.module, buses[1]),
            ])
            await Promise.all([a.show("one"), b.show("two"), a.show("one\nmore"), b.show("two\n\n\nlast")])
            assertShows(first, ["one", "more"])
            assertShows(second, ["two", "", "", "last"])
        })
    }
})
