import assert from "node:assert/strict"
import { execFile } from "node:child_process"
import { mkdirSync, symlinkSync } from "node:fs"
import { join } from "node:path"
import { promisify } from "node:util"
import { PACKAGE_ROOT } from "../../sim/package-root.js"
import { compile } from "../../sim/runners/devicescript/compile.js"
import { runOnVm, scratch } from "../support/cli.js"
import { start } from "../support/display.js"

const FOUR = "rs: pins.GP2, e: pins.GP3, data: [pins.GP4, pins.GP5, pins.GP6, pins.GP7]"
const EIGHT = FOUR.replace("[", "[pins.GP9, pins.GP10, pins.GP11, pins.GP12, ")
const READS = "rw: pins.GP8, levelShifter: true"
const SPI = "spi: spi, sck: pins.GP18, mosi: pins.GP19"

const application = body => `
    import * as ds from "@devicescript/core"
    import { configureHardware, startLightBulb } from "@devicescript/servers"
    import { spi } from "@devicescript/spi"
    import { pins } from "@dsboard/pico"
    import { ${[...new Set(body.match(/\b(\w+(Bus|Module|Bar|Digits)|startLcd|(st7036I|i)nstructions|pwm|glyph|marquee|sparkline|GREEK|CYRILLIC)\b/g))]} } from "devicescript-charlcd"
    ${body}`

async function run(body, ...options) {
    const result = await runOnVm(application(body), "--osc-khz", "190", ...options)
    assert.equal(result.crash, undefined)
    // The modules here are 5 V ones on a Pico's pins, which is not what is tested.
    assert.deepEqual(
        result.violations.filter(({ rule }) => rule !== "input-level"),
        [],
    )
    const trimmed = lines => lines.map(line => line.trimEnd())
    return {
        ...result,
        log: result.err.trim().split("\n"),
        screens: (result.displays ?? [result]).map(({ lines }) => trimmed(lines)),
    }
}

/** One display on each bus. */
const EVERY_BUS = `
    const lcds = [
        await startLcd(genericModule("16x2"), parallelBus({ ${EIGHT}, ${READS} })),
        await startLcd(genericModule("16x2"), parallelBus({ ${FOUR.replace("GP3", "GP13")}, ${READS} })),
        await startLcd(genericModule("16x2"), pcf8574Bus()),
        await startLcd(genericModule("16x2"), mcp23017Bus()),
        await startLcd(genericModule("16x2"), mcp23008Bus({ address: 0x21 })),
        await startLcd(genericModule("16x2"), hc595Bus({ ${SPI}, latch: pins.GP17 })),
        await startLcd(st7036Module("16x2"), st7036SpiBus({ ${SPI}, rs: pins.GP20, csb: pins.GP16 })),
        await startLcd(st7036Module("16x2"), st7036I2cBus()),
    ]
    for (let i = 0; i < lcds.length; i++) {
        await lcds[i].show("plain text\\nfirst")
        await lcds[i].show("Bus " + i + ": 21°C\\nŁódź €")
        const repaired = await lcds[i].refresh()
        if (i >= 4) continue
        await instructions(lcds[i]).setDdramAddress(0)
        console.log(repaired + " " + (await instructions(lcds[i]).read(3)).join(" "))
    }`

describe("the driver on the real DeviceScript VM", () => {
    it("shows, refreshes and reads on every bus", async () => {
        const { screens, log } = await run(EVERY_BUS, "--pin-ns", "400")
        assert.deepEqual(
            screens,
            Array.from({ length: 8 }, (_, i) => [`Bus ${i}: 21°C`, "Łódź €"]),
        )
        assert.deepEqual(log, Array(4).fill("false 66 117 115"))
    })

    for (const pinNs of ["1", "10", "4000", "9300", "30000"]) {
        it(`stays under the step limit on a 40x4 with pins of ${pinNs} ns`, async () => {
            const { screens } = await run(
                `const lcd = await startLcd(genericModule("40x4"), parallelBus({ ${FOUR}, e2: pins.GP13, ${READS} }))
                await lcd.show("${`${"Uz0*".repeat(10)}\\n`.repeat(4)}")
                await lcd.show("${"ąćęłńśźżŁŚe\u0301👍🏽".repeat(20)}", { wrap: true, align: "center" })
                await lcd.refresh()
                await lcd.print("${"line\\n".repeat(pinNs === "10" ? 900 : 1)}")
                await lcd.show("${"x".repeat(9000)}\\nend")`,
                "--pin-ns",
                pinNs,
            )
            assert.deepEqual(screens[0], ["x".repeat(40), "end", "", ""])
        })
    }

    it("lays out text, glyphs and widgets just as on Node", async () => {
        const calls = [
            `show("plain 0123456789\\nsecond")`,
            `show("plain 0123456789\\nC:\\\\ ~ \\u007f")`,
            `show("a\\tb\\u0000c\\r\\n21.5°C ä")`,
            `show("a\\tb\\u0000c\\r\\n21.6°C ä")`,
            `show("21.6°C ä\\nx")`,
            `show("e\\u0301 Жλ 👨‍👩‍👧 🇩🇪 “ガ”\\nµΩ→\\ufeff½")`,
            `show("The quick brown fox jumps", { wrap: true, align: "right" })`,
            `show(bigDigits("12:34"))`,
            `writeAt(3, 1, horizontalBar(0.42, 5) + sparkline([1, 5, 3]) + glyph(["#...#", ".#.#.", "..#..", ".....", ".....", ".....", "....."]))`,
            `print("one\\ntwo\\nthree €")`,
        ]
        const api = await import("../../sim/index.js")
        const { display, lcd } = await start("16x2", {}, { fonts: [api.GREEK, api.CYRILLIC] })
        const expected = []
        for (const call of calls) {
            await new Function("lcd", ...Object.keys(api), `return lcd.${call}`)(lcd, ...Object.values(api))
            expected.push(display.glass.codes[0].concat(display.glass.codes[1]).join(" "))
            await api.instructions(lcd).home()
            await lcd.print("")
        }
        const { log } = await run(
            `const lcd = await startLcd(genericModule("16x2"), parallelBus({ ${FOUR}, ${READS} }), { fonts: [GREEK, CYRILLIC] })
            async function dump(): Promise<void> {
                const rows: string[] = []
                for (const address of [0, 0x40]) {
                    await instructions(lcd).setDdramAddress(address)
                    rows.push((await instructions(lcd).read(16)).join(" "))
                }
                console.log(rows.join(" "))
                await lcd.print("")
            }
            ${calls.map(call => `await lcd.${call}; await dump()`).join("\n")}`,
            "--pin-ns",
            "5000",
        )
        assert.deepEqual(log, expected)
    })

    it("keeps fibers from interleaving, and a tight loop from being killed", async () => {
        const { screens } = await run(`
            const lcd = await startLcd(genericModule("16x2"), parallelBus({ ${FOUR} }))
            for (let frame = 0; frame < 3000; frame++) await lcd.show("same")
            async function count(row: number): Promise<void> {
                for (let n = 0; n <= 20; n++) await lcd.writeAt(0, row, "fiber " + row + ": " + n + "€")
            }
            count.start(0)
            count.start(1)
            await lcd.refresh()`)
        assert.deepEqual(screens[0], ["fiber 0: 20€", "fiber 1: 20€"])
    })

    for (const [writes, restMs] of [
        [300, 0],
        [1000, 3],
        [1600, 2],
    ]) {
        it(`keeps its timings when started beside a fiber that works ${writes / 200} ms and rests ${restMs}`, async () => {
            const { screens } = await run(
                `let started = false
                async function hog(): Promise<void> {
                    while (!started) {
                        for (let n = 0; n < ${writes}; n++) pins.GP22.setMode(ds.GPIOMode.OutputLow)
                        await ds.sleep(0)
                        await ds.sleep(${restMs})
                    }
                }
                hog.start()
                const onPins = await startLcd(genericModule("16x2"), parallelBus({ ${FOUR} }))
                const onI2c = await startLcd(genericModule("16x2"), pcf8574Bus())
                started = true
                for (const lcd of [onPins, onI2c]) await lcd.show("3333333333333333")`,
                ...["--pin-ns", "5000", "--i2c-khz", "400"],
            )
            assert.deepEqual(screens, Array(2).fill(["3".repeat(16), ""]))
        })
    }

    it("pads for the I2C clock that the application configures", async () => {
        const body = kHz => `
            configureHardware({ i2c: { pinSDA: pins.GP0, pinSCL: pins.GP1, kHz: ${kHz} } })
            const lcd = await startLcd(genericModule("16x2"), pcf8574Bus({ kHz: 100 }))
            await lcd.show("fast")`
        const { violationCounts, status } = await runOnVm(application(body(400)), "--osc-khz", "190")
        assert.ok(violationCounts.busy > 0)
        assert.equal(status, 1)
        assert.equal((await run(body(400).replace("{ kHz: 100 }", ""))).screens[0][0], "fast")
    })

    const SERVICE = `
        import { serveCharacterScreen } from "devicescript-charlcd/character-screen"
        const backlight = pwm(startLightBulb({ pin: pins.GP15, dimmable: true }))
        const served = await startLcd(genericModule("20x4"), parallelBus({ rs: pins.GP0, e: pins.GP1, data: [pins.GP21, pins.GP22, pins.GP26, pins.GP27] }), { backlight })
        const screen = serveCharacterScreen(served)
        await screen.intensity.write(0.5)
        await screen.message.write((await screen.columns.read()) + " by " + (await screen.rows.read()) + "\\n5 €")
        await ds.sleep(100)
        console.log("read back " + ((await screen.message.read()) === "20 by 4\\n5 €"))`

    it("serves the CharacterScreen service", async () => {
        const { screens, log } = await run(SERVICE, "--for", "5s")
        assert.deepEqual(screens[0], ["20 by 4", "5 €", "", ""])
        assert.equal(log.at(-1), "read back true")
    })

    it("runs the same applications in the plain simulator, which has no pins", async () => {
        const project = scratch({ "devsconfig.json": "{}", "src/main.ts": application(SERVICE + EVERY_BUS) })
        mkdirSync(join(project, "node_modules"))
        symlinkSync(PACKAGE_ROOT, join(project, "node_modules/devicescript-charlcd"), "junction")
        const devs = join(PACKAGE_ROOT, "node_modules/@devicescript/cli/built/devicescript-cli.cjs")
        const { stdout } = await promisify(execFile)(
            process.execPath,
            [devs, "run", "--test", "--test-timeout", "100000", "src/main.ts"],
            { cwd: project, env: { ...process.env, CI: "1" } },
        )
        assert.match(stdout, /read back true[^]*test OK/)
    })

    it("makes a hello application of at most 24 KB, with no other bus or widget in it", () => {
        const { binary, dbg } = compile(join(PACKAGE_ROOT, "bench/apps/hello.ts"), false)
        assert.ok(binary.length <= 24 * 1024, `${binary.length} bytes`)
        const names = dbg.functions.map(({ name }) => name)
        assert.ok(names.includes("BitBangBus"))
        assert.deepEqual(
            names.filter(name => /I2C|SPI|Pcf|St7036|Bar|marquee|verify|selfTest|Emulated/i.test(name)),
            [],
        )
    })
})
