import assert from "node:assert/strict"
import { join } from "node:path"
import { readGlass } from "../../sim/glass/glass.js"
import { runApp } from "../../sim/index.js"
import { build, lazy, onEachRuntime } from "../espruino/runtimes.js"
import { scratch } from "../support/cli.js"
import { start } from "../support/display.js"
import { asProgram, variedCalls } from "./texts.js"

const CALLS = variedCalls(60)
/** Its rows do not end on a whole word. */
const MODULE = `genericModule("15x4", { volts: 3.3, rowAddresses: [0, 64, 20, 84] })`
const IMPORT = `import { genericModule, menu, parallelBus, startLcd } from "devicescript-charlcd"`
const MENU = `
    const settings = menu(lcd, [
        { label: "Tür", value: -0.5, min: -1, max: 1, step: 0.25, unit: "°" },
        { label: () => "Mode", value: "a", choices: ["a", "b"] },
    ])
    await settings.enter()
    await settings.down()`
const MENU_LINES = ["*Tür     -0.75°", " Mode         a", " ".repeat(15), " ".repeat(15)]

const onNode = lazy(async () => {
    const { display, lcd } = await start("15x4@0,64,20,84")
    const pictures = []
    for (const [name, ...args] of CALLS) {
        await lcd[name](...args)
        pictures.push(display.glass.dots)
    }
    return pictures
})

function onVm(body, { module = MODULE, more = "", pinNs = 20000 } = {}) {
    const source = `${IMPORT}
        import * as ds from "@devicescript/core"
        import { pins } from "@dsboard/pico"
        const module = ${module}
        const bus = parallelBus({ rs: pins.GP2, e: pins.GP3, data: [pins.GP4, pins.GP5, pins.GP6, pins.GP7]${more} })
        const lcd = await startLcd(module, bus)
        ${body}`
    return runApp(join(scratch({ "devsconfig.json": "{}", "main.ts": source }), "main.ts"), { pinNs })
}

describe("the screen on DeviceScript", () => {
    it("shows texts of every kind dot for dot as on Node, and a menu", async () => {
        const program = asProgram(CALLS).replaceAll(
            'print("done")',
            "await ds.sleep(1000 - (ds.millis() % 1000))",
        )
        const app = await onVm(`await ds.sleep(2000 - ds.millis())\n${program}\n${MENU}`)
        for (const [index, dots] of (await onNode()).entries()) {
            await app.advance(2700 + index * 1000 - app.elapsedNs / 1e6)
            assert.deepEqual(app.glass.dots, dots, JSON.stringify(CALLS[index]))
        }
        await app.advance(1000)
        assert.deepEqual([app.lines, app.violations], [MENU_LINES, []])
    })

    it("gets through and restores the screen after a writer, and one that waits, are terminated at any point", async () => {
        const app = await onVm(`
            async function write(): Promise<void> {
                for (;;) for (const text of ["ąćęłńśźż one\\nfirst", "ĄĆĘŁŃŚŹŻ two\\nsecond"]) await lcd.show(text)
            }
            for (let ms = 1; ms < 90; ms += 4) {
                const fibers = [write.start(), write.start()]
                await ds.sleep(ms)
                for (const fiber of fibers) fiber.terminate()
                await lcd.show("after " + ms + "\\nŁódź")
                await ds.sleep(100)
            }`)
        for (let ms = 1; ms < 90; ms += 4) await app.waitFor(`after ${ms}`)
        await app.advance(100)
        assert.deepEqual([app.lines[1].trim(), app.violations], ["Łódź", []])
    })

    it("blanks the rows that an earlier text had, however few lines the next has", async () => {
        const app = await onVm(`await lcd.show("a\\nb\\nc\\nd"); await lcd.show("x")`)
        await app.waitFor("x")
        await app.advance(100)
        assert.equal(app.lines.join("").trim(), "x")
    })

    for (const pinNs of [2800, 4000]) {
        it(`redraws a 40x4 on ${pinNs} ns pins within the step limit, after work of the application's own`, async () => {
            const page = letter => JSON.stringify(Array(4).fill(letter.repeat(40)).join("\n"))
            const body = `await lcd.show(${page("U")})
                for (let n = 0; n < 12000; n++) {}
                await lcd.show(${page("z")})`
            const app = await onVm(body, {
                module: 'genericModule("40x4", 3.3)',
                more: ", e2: pins.GP8",
                pinNs,
            })
            await app.advance(1000)
            assert.deepEqual([app.lines.join(""), app.violations], ["z".repeat(160), []])
        })
    }

    it("lets the main loop in, however it is hammered", async () => {
        const app = await onVm(`
            async function hammer(turns: number): Promise<void> {
                for (let n = 0; n < turns; n++) await lcd.show(n & 1 ? "0123456789abcdef\\nx" : "fedcba9876543210\\ny")
            }
            await hammer(100)
            for (let n = 0; n < 100; n++) {
                await hammer(2)
                await ds.sleep(0)
            }
            for (let n = 0; n < 8; n++) hammer.start(15)
            await hammer(20)
            await lcd.show("finished")`)
        await app.waitFor("finished")
        assert.ok(app.elapsedNs > 1e9, "it ran long enough to starve")
        assert.deepEqual(app.warnings, [])
    })
})

describe("the screen on Espruino", () => {
    const code = lazy(() =>
        build(`${IMPORT}
            const lcd = await startLcd(${MODULE}, parallelBus({ rs: D2, e: D3, data: [D4, D5, D6, D7] }))
            ${asProgram(CALLS)}
            ${MENU}`),
    )

    onEachRuntime(run => {
        it("shows texts of every kind dot for dot as on Node, and a menu", async () => {
            const pictures = []
            const prepare = board => () => pictures.push(readGlass(board.panels[0]).dots)
            const { lines } = await run(await code(), { prepare, pinNs: 5000 })
            const expected = await onNode()
            expected.forEach((dots, index) =>
                assert.deepEqual(pictures[index], dots, JSON.stringify(CALLS[index])),
            )
            assert.deepEqual(
                lines,
                MENU_LINES.map(line => line.trimEnd()),
            )
        })
    })
})
