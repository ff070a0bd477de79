import assert from "node:assert/strict"
import { startApplication } from "../sim/cli/session.js"
import { readGlass } from "../sim/glass/glass.js"
import { emulate, bigDigits, startLcd } from "../sim/index.js"
import { Board } from "../sim/wiring/board.js"
import { cliJson } from "./support/cli.js"

/** Starts an example on the VM, with the slowest oscillator that the datasheet allows. */
async function start(name, board = new Board()) {
    const application = await startApplication(`examples/${name}.ts`, board, { oscKhz: 190 }, () => {})
    const run = async ms => {
        await application.runUntil(board.clock.nowNs + ms * 1e6)
        assert.equal(application.crash, undefined)
        assert.deepEqual([...board.panels[0].log.kept], [])
        return readGlass(board.panels[0])
    }
    const press = async (gpio, ms) => {
        board.setPin(gpio, "low")
        // The VM's stand-in pins learn of new levels when the application next writes to one.
        await run(ms)
        board.setPin(gpio, "pull-up")
        return await run(ms)
    }
    return { board, run, press }
}

describe("the demo", () => {
    it("ends by itself within five seconds, on text, glyphs and a sparkline", async () => {
        const result = await cliJson("run", "src/main.ts", "--osc-khz", "190")
        assert.deepEqual(result.lines, ["Café ▒ in Zürich", "21.5°C ▁▂▃▅▇█▇▅▃"])
        assert.deepEqual([result.status, result.violations], [0, []])
        assert.ok(result.elapsedNs < 5e9)
    })
})

describe("the thermostat", () => {
    const RELAY = 28
    const relayOf = board => board.level(RELAY, board.clock.nowNs, false)

    it("says that it is a demo and leaves the relay off while no sensor answers", async () => {
        const { board, run } = await start("thermostat")
        assert.deepEqual((await run(3500)).lines, ["20.7°C → 21°C ▒ ", "demo ▁▁▂▃       "])
        assert.equal(relayOf(board), 0)
    })

    it("heats until the sensor is past the target, and no longer", async () => {
        const board = new Board()
        let reading = [0xfa, 0x80]
        let next = 0
        board.i2c.targets.set(0x48, { start: () => true, write() {}, read: () => reading[next++ % 2] })
        const { run } = await start("thermostat", board)
        assert.equal((await run(500)).lines[0], "-5.5°C → 21°C ▒ ")
        reading = [21, 0x80]
        await run(1000)
        assert.equal(relayOf(board), 1)
        reading = [22, 0]
        assert.deepEqual((await run(1000)).lines, ["22.0°C → 21°C   ", "room ▁▆█        "])
        assert.equal(relayOf(board), 0)
    })
})

describe("the clock", () => {
    async function assertTime(glass, time) {
        const display = emulate("SSC2F16DLNW-S")
        await (await startLcd(display.module, display.bus())).show(bigDigits(time))
        const digits = ({ dots }) => dots.map(row => row.slice(0, 15))
        assert.deepEqual(digits(glass), digits(display.glass))
    }

    it("starts at noon, fills its bar with the seconds, and moves on after a minute", async () => {
        const { run } = await start("clock")
        const half = await run(30_500)
        await assertTime(half, "12:00")
        assert.deepEqual([half.lines[0][15], half.lines[1][15]], [" ", "█"])
        await assertTime(await run(30_000), "12:01")
    })

    it("changes only the hours while their button is held", async () => {
        const { run, press } = await start("clock")
        const [noon] = (await run(500)).dots
        const [set] = (await press(26, 2500)).dots
        assert.notDeepEqual(set.slice(0, 7), noon.slice(0, 7))
        assert.deepEqual(set.slice(7, 15), noon.slice(7, 15))
    })
})

describe("the menu", () => {
    it("steps through settings and choices with its two buttons", async () => {
        const { run, press } = await start("menu")
        assert.deepEqual((await run(800)).lines, ["isplay l", " Čeština"])
        assert.equal((await press(27, 600)).lines[1], " English")
        const { lines } = await press(26, 600)
        assert.ok("Temperature unit".slice(1).includes(lines[0]), lines[0])
        assert.equal(lines[1], "      °C")
    })
})

describe("the backpack example", () => {
    it("shows what a CharacterScreen client writes", async () => {
        const { run } = await start("backpack")
        assert.deepEqual(
            (await run(5000)).lines.map(line => line.trimEnd()),
            ["CharacterScreen", "20×4 on two wires", "", "Send me a message →"],
        )
    })
})
