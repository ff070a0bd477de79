import assert from "node:assert/strict"
import { readFileSync } from "node:fs"
import * as onNode from "../../sim/index.js"
import { readGlass } from "../../sim/glass/glass.js"
import { start } from "../support/display.js"
import { build, lazy, onEachRuntime } from "./runtimes.js"

const PINS = "rs: D2, e: D3, data: [D4, D5, D6, D7]"
const WIDE_PINS = "rs: D2, e: D3, data: [D9, D10, D11, D12, D4, D5, D6, D7]"
const GENERIC = 'charlcd.genericModule("16x2", 3.3)'
const ST7036 = 'charlcd.st7036Module("16x2")'

const BUSES = {
    "4 data lines": [GENERIC, `parallelBus({ ${PINS} })`],
    "8 data lines": [GENERIC, `parallelBus({ ${WIDE_PINS} })`],
    "an ST7036's pins": [ST7036, `parallelBus({ ${PINS}, reset: D14, csb: D16 })`],
    "a PCF8574 whose map it finds": [GENERIC, 'pcf8574Bus({ address: 0x27, map: "auto" })'],
    "a PCF8574 that it finds": [GENERIC, "pcf8574Bus()"],
    "an MCP23008": [GENERIC, "mcp23008Bus({ i2c: I2C2 })"],
    "an MCP23017": [GENERIC, "mcp23017Bus()"],
    "a 74HC595": [GENERIC, "hc595Bus({ sck: D18, mosi: D19, latch: D17 })"],
    "an ST7036's SPI": [ST7036, "st7036SpiBus({ spi: SPI1, sck: D18, mosi: D19, rs: D2, csb: D16 })"],
    "a Grove module's I2C": ['charlcd.groveModule("grove-rgb")', "groveBus()"],
    "an ST7036's I2C": [ST7036, "st7036I2cBus()"],
}
const READABLE_BUSES = {
    "4 data lines": `parallelBus({ ${PINS}, rw: D8 })`,
    "8 data lines": `parallelBus({ ${WIDE_PINS}, rw: D8 })`,
    "a PCF8574": "pcf8574Bus({ kHz: 100 })",
    "an MCP23017": "mcp23017Bus({ kHz: 100 })",
}

/** A program in plain JavaScript, on the ready-built module. */
function plain(body, { module = GENERIC, bus = `parallelBus({ ${PINS} })`, options = "{}" } = {}) {
    return `var charlcd = require("charlcd");
        var lcd = charlcd.startLcd(${module}, charlcd.${bus}, ${options});
        ${body}`
}

const hello = lazy(() => build(readFileSync("examples/espruino/hello.ts", "utf8")))
const clock = lazy(() =>
    build(`import { genericModule, pcf8574Bus, startLcd } from "devicescript-charlcd"
        I2C1.setup({ bitrate: 400000 })
        const lcd = await startLcd(genericModule("20x4"), pcf8574Bus())
        await lcd.refresh({ everyMs: 100 })
        await lcd.show(\`ä→\${1 + 1}°\`, { align: "right" })
        await lcd.writeAt(0, 3, "»Gruß«")
        print("shown")
        setTimeout(async () => clearInterval(), 400)`),
)

describe("the driver on Espruino", () =>
    onEachRuntime((run, hasStandIns) => {
        const withStandIns = hasStandIns ? it : () => {}

        it("runs the example", async () => {
            assert.deepEqual((await run(await hello())).lines, ["21.5°C", "Door open"])
        })

        for (const pinNs of [1, 250, 700, 1000, 2000, 30000]) {
            withStandIns(`keeps every timing rule when a pin write takes ${pinNs} ns`, async () => {
                assert.deepEqual((await run(await hello(), { pinNs })).lines, ["21.5°C", "Door open"])
            })
        }

        withStandIns("keeps every timing rule on a clock that steps by 30 µs", async () => {
            const coarse = "var fine = getTime; global.getTime = () => Math.floor(fine() * 32768) / 32768;"
            assert.deepEqual((await run(coarse + (await hello()))).lines, ["21.5°C", "Door open"])
        })

        it("runs a built application whose timed refresh repairs a reset", async () => {
            const prepare = board => () => board.panels[0].inject(board.clock.nowNs, { kind: "reset" })
            const { lines, glasses } = await run(await clock(), { prepare })
            assert.deepEqual(lines, ["ä→2°".padStart(20), "", "", "»Gruß«"])
            assert.ok(glasses[0].displayOn)
        })

        for (const [name, [module, bus]] of Object.entries(BUSES)) {
            it(`shows and changes text through ${name}`, async () => {
                const body = 'lcd.show("Hello\\nworld 1"); lcd.show("Hello\\nWorld 2")'
                const { lines, glasses } = await run(plain(body, { module, bus }))
                assert.deepEqual(lines, ["Hello", "World 2"])
                assert.ok(glasses[0].dots.flat(2).some(Boolean), "dots are lit")
            })
        }

        for (const bitrate of [200000, 400000, 1000000]) {
            it(`pads a run to a backpack's clock of ${bitrate} Hz`, async () => {
                const row = "0123456789".repeat(4)
                const setup = { module: 'charlcd.genericModule("40x2")', bus: "pcf8574Bus()" }
                const body = `lcd.show("${row}\\nx"); print(lcd.refresh())`
                const clock = `I2C1.setup({ sda: D20, scl: D21, bitrate: ${bitrate} });`
                const { lines, printed } = await run(clock + plain(body, setup))
                assert.deepEqual([lines, printed], [[row, "x"], ["false"]])
            })
        }

        it("follows a text whose characters change one at a time", async () => {
            const steps = [
                ["ab\ncd", "ab", "cd"],
                ["ab\nxd", "ab", "xd"],
                ["Ab\nxd", "Ab", "xd"],
                ["Ab xd", "Ab xd", ""],
                ["Ab\nxd", "Ab", "xd"],
                ["Ab\nx\\", "Ab", "x\\"],
                ["Ab\nxy", "Ab", "xy"],
                ["Ab\nxy", "Ab", "xy"],
                ["Ab\nyx", "Ab", "yx"],
                ["Ab\nyx\n1", "Ab", "yx"],
                ["Ab\nyx\n2", "Ab", "yx"],
                ["Ab\nyz\n2", "Ab", "yz"],
                ["Ab\nyz", "Ab", "yz"],
                ["Ab\nyz!", "Ab", "yz!"],
                ["Ab\nyŁ!", "Ab", "yŁ!"],
            ]
            const seen = []
            const prepare = board => () =>
                seen.push(readGlass(board.panels[0]).lines.map(line => line.trimEnd()))
            const body = `${JSON.stringify(steps.map(([text]) => text))}.forEach(text => { lcd.show(text); print("shown") })`
            await run(plain(body), { prepare, pinNs: 2000 })
            assert.deepEqual(
                seen,
                steps.map(([, ...lines]) => lines),
            )
        })

        for (const pins of [PINS, WIDE_PINS]) {
            withStandIns(`sends each byte in one native call on slow pins, with ${pins}`, async () => {
                const spy =
                    "var calls, write = digitalWrite; global.digitalWrite = (pins, value) => { calls++; write(pins, value) };"
                const body = 'calls = 0; lcd.show("\\xa5Hello, \\xf7\\xb0"); print(calls)'
                const { lines, printed } = await run(spy + plain(body, { bus: `parallelBus({ ${pins} })` }), {
                    pinNs: 320,
                })
                assert.deepEqual(lines, ["¥Hello, ÷°", ""])
                assert.ok(Number(printed[0]) <= 11, `${printed[0]} calls for an address and ten characters`)
            })
        }

        for (const [name, bus] of Object.entries(READABLE_BUSES)) {
            it(`reads back, and repairs corruption, through ${name}`, async () => {
                const body = `lcd.show("Hié"); print(lcd.refresh()); print(lcd.refresh());
                    var raw = charlcd.instructions(lcd); raw.setDdramAddress(0);
                    print(raw.read(2).join(), raw.readStatus().address)`
                const prepare = board => line =>
                    line === "false" &&
                    board.panels[0].inject(board.clock.nowNs, { kind: "stray-instruction", code: 1 })
                const { lines, printed } = await run(plain(body, { bus }), { prepare })
                assert.deepEqual(printed, ["false", "true", "72,105 2"])
                assert.deepEqual(lines, ["Hié", ""])
            })
        }

        it("refuses a name in place of a charset or a font", async () => {
            const { printed } = await run(
                plain(`[{ charset: "A02" }, { fonts: ["greek"] }].forEach(function (options) {
                    try { charlcd.startLcd(${GENERIC}, charlcd.pcf8574Bus(), options) } catch (error) { print(error.message) }
                })`),
            )
            assert.match(printed.join("\n"), /^charset must be .*\nfonts must be /)
        })

        for (const [form, literal] of Object.entries({
            "as typed": "21.5°C ä→",
            "as UTF-8 bytes": "21.5\\xc2\\xb0C \\xc3\\xa4\\xe2\\x86\\x92",
            "as Latin-1 mixed with UTF-8": "21.5\\xb0C \\xe4\\xe2\\x86\\x92",
        })) {
            it(`shows Unicode that arrives ${form}`, async () => {
                assert.deepEqual((await run(plain(`lcd.show("${literal}")`))).lines, ["21.5°C ä→", ""])
            })
        }

        for (const [name, body] of Object.entries({
            "Greek and Cyrillic": 'lcd.show("Ψυχή\\nДом")',
            "katakana, accents and emoji": 'lcd.show("ガラス e\u0301 👍🏽!\\n€\\tx\\\\")',
            "wrapped and centred text":
                'lcd.show("Größe über alles hinaus", { wrap: true, align: "center" })',
            "printing that scrolls": 'lcd.print("one\\ntwo\\nthree°")',
            "a field": 'lcd.writeAt(2, 1, "7", { width: 4, align: "right" })',
            bars: 'lcd.show(charlcd.horizontalBar(0.42, 9) + charlcd.verticalBar(0.5) + "\\n" + charlcd.sparkline([1, 4, 2]))',
            "big digits": 'lcd.show(charlcd.bigDigits("12:3"))',
            "a glyph":
                'lcd.show(charlcd.glyph([".#.#.", "#####", "#####", ".###.", "..#..", ".....", "....."]))',
        })) {
            it(`lights the same dots as on Node for ${name}`, async () => {
                const { display, lcd } = await start("16x2", {}, { fonts: [onNode.GREEK, onNode.CYRILLIC] })
                await new Function("lcd", "charlcd", `return ${body}`)(lcd, onNode)
                const { glasses } = await run(
                    plain(body, { options: "{ fonts: [charlcd.GREEK, charlcd.CYRILLIC] }" }),
                )
                assert.ok(display.glass.dots.flat(2).some(Boolean), "dots are lit")
                assert.deepEqual(glasses[0].dots, display.glass.dots)
            })
        }

        it("scrolls a marquee by whole characters", async () => {
            const body = 'var step = charlcd.marquee(lcd, "→ä°1234", { width: 4 }); step(); step(); step()'
            assert.deepEqual((await run(plain(body))).lines, ["°123", ""])
        })

        it("takes a custom charset", async () => {
            const options = '{ charset: charlcd.customCharset({ "→": 200, "ä": 201 }) }'
            const { glasses } = await run(plain('lcd.show("→ä")', { options }))
            assert.deepEqual(glasses[0].codes[0].slice(0, 2), [200, 201])
        })

        it("drives both chips of a 40x4", async () => {
            const setup = {
                module: 'charlcd.genericModule("40x4")',
                bus: `parallelBus({ ${PINS}, e2: D13 })`,
            }
            assert.deepEqual((await run(plain('lcd.show("a\\nb\\né\\nd")', setup))).lines, [
                "a",
                "b",
                "é",
                "d",
            ])
        })

        it("drives two displays that share their data lines", async () => {
            const body = `var other = charlcd.startLcd(${GENERIC}, charlcd.parallelBus({ ${PINS.replace("D3", "D13")} }));
                lcd.show("one"); other.show("two"); lcd.print("O")`
            const { glasses } = await run(plain(body))
            assert.deepEqual(
                glasses.map(glass => glass.lines[0].trimEnd()),
                ["One", "two"],
            )
        })

        it("leaves the display off when only the cursor is switched", async () => {
            const body =
                "lcd.setDisplay({ on: false }); lcd.setCursor(3, 1); lcd.setDisplay({ cursor: true })"
            const [{ displayOn, cursor, cursorAt }] = (await run(plain(body))).glasses
            assert.deepEqual([displayOn, cursor, cursorAt], [false, true, { column: 3, row: 1 }])
        })

        it("switches a backlight pin", async () => {
            const bus = `parallelBus({ ${PINS}, backlight: D15 })`
            assert.equal((await run(plain("", { bus }))).glasses[0].backlight.red, 1)
            assert.equal((await run(plain("lcd.setBacklight(0)", { bus }))).glasses[0].backlight.red, 0)
        })

        withStandIns("dims the backlight and sets the contrast with PWM", async () => {
            const options = "{ backlight: charlcd.pwm(D20), contrast: charlcd.pwm(D21) }"
            const spy = "global.analogWrite = (pin, duty) => print(pin, duty.toFixed(2));"
            const { glasses, printed } = await run(
                spy + plain("lcd.setBacklight(0.25); lcd.setContrast(0.75)", { options }),
            )
            assert.deepEqual([glasses[0].backlight.red, glasses[0].contrast], [0.25, 0.75])
            assert.deepEqual(printed, ["D21 0.20", "D20 1.00", "D20 0.25", "D21 0.25"])
        })

        withStandIns("leaves PWM to an ESP32's timers, and keeps its DAC from wrapping", async () => {
            const esp32 =
                "global.ESP32 = {}; global.analogWrite = (pin, duty, options) => print(pin, duty < 1, !options);"
            const body = "charlcd.pwm(D20)(1); charlcd.pwm(D25)(1)"
            assert.deepEqual((await run(esp32 + plain(body))).printed, ["D20 false true", "D25 true true"])
        })

        it("sets an ST7036's contrast", async () => {
            const { glasses } = await run(
                plain("lcd.setContrast(1)", { module: ST7036, bus: "st7036I2cBus()" }),
            )
            assert.equal(glasses[0].contrast, 1)
        })

        it("passes the self-test on a healthy display", async () => {
            const { printed } = await run(`var charlcd = require("charlcd");
                var findings = charlcd.selfTest(${GENERIC}, charlcd.pcf8574Bus({ kHz: 100 }));
                findings.forEach(finding => print(finding.check, finding.ok))`)
            assert.ok(printed.includes("ddram true"), printed.join())
            assert.deepEqual(
                printed.filter(line => !line.endsWith(" true")),
                [],
            )
        })

        withStandIns("calls onError for the call that failed, and not for the retries", async () => {
            const prepare = board => line => line === "unplug" && board.i2c.targets.clear()
            const options = "{ onError: error => print(error.message) }"
            const body = 'print("unplug"); lcd.show("x"); setTimeout(() => clearTimeout(), 1800)'
            const { printed } = await run(plain(body, { bus: "pcf8574Bus({ kHz: 100 })", options }), {
                prepare,
            })
            assert.equal(printed.filter(line => line.startsWith("no answer")).length, 1)
        })

        it("names the cause of bad input, and goes on", async () => {
            const prepare = board => line => /^rs /.test(line) && board.i2c.targets.clear()
            const body = `function attempt(task) { try { task() } catch (error) { print(error.message) } }
                attempt(() => lcd.writeAt(16, 0, "x"));
                lcd.show("still here");
                attempt(() => charlcd.parallelBus({ rs: D2, e: D4, data: [D4, D5, D6, D7] }));
                attempt(() => charlcd.parallelBus({ rs: 2, e: D3, data: [D4, D5, D6, D7] }));
                attempt(() => lcd.show("unplugged"))`
            const { lines, printed } = await run(plain(body, { bus: "pcf8574Bus({ kHz: 100 })" }), {
                prepare,
            })
            assert.match(
                printed.join("\n"),
                /^column .*0 to 15.*\n.*a pin of its own.*\nrs must be a pin.*\nno answer .*0x27/,
            )
            assert.deepEqual(lines, ["still here", ""])
        })
    }))
