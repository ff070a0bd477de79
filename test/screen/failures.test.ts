import assert from "node:assert/strict"
import { emulate, glyph, instructions, startLcd } from "../../sim/index.js"
import { assertShows, start } from "../support/display.js"

const trimmed = display => display.lines.map(line => line.trimEnd())

describe("onError", () => {
    async function watched(bus, prepare = () => {}) {
        const display = emulate("16x2", { bus })
        const errors = []
        prepare(display)
        const onError = error => void errors.push(error.message)
        return { display, errors, lcd: await startLcd(display.module, display.bus(), { onError }) }
    }

    for (const bus of ["pcf8574", "mcp23008", "mcp23017"]) {
        it(`takes the failures of a loose ${bus}, whose text then appears by itself`, async () => {
            const { display, lcd, errors } = await watched(bus)
            await lcd.show("before €")
            display.inject({ kind: "unplugged" })
            await lcd.show("while out Ł")
            await lcd.writeAt(0, 1, "too")
            await lcd.setBacklight(0)
            await lcd.setDisplay({ cursor: true })
            assert.equal(await lcd.refresh(), false)
            await display.advance(3000)
            assert.equal(errors.length, 5, "one for each call, and none for the retries")
            assert.match(errors[0], /no answer from I2C address 0x2/)
            display.repair()
            await display.advance(1000)
            assert.deepEqual(trimmed(display), ["while out Ł", "too"])
            assert.deepEqual([display.glass.cursor, display.glass.backlight.red], [true, 0])
        })

        it(`shows the text on a ${bus} that was missing at the start`, async () => {
            const { display, lcd, errors } = await watched(bus, display =>
                display.inject({ kind: "unplugged" }),
            )
            await lcd.show("late Ł")
            assert.equal(errors.length, 2)
            display.repair()
            await display.advance(1500)
            assertShows(display, ["late Ł"])
        })
    }

    it("leaves mistakes of the program, and raw instructions, to the caller", async () => {
        const { display, lcd, errors } = await watched("pcf8574")
        await assert.rejects(lcd.writeAt(99, 0, "x"), /column/)
        await assert.rejects((await watched("4bit")).lcd.setBacklight(1), /no backlight/)
        display.inject({ kind: "unplugged" })
        await assert.rejects(instructions(lcd).home(), /no answer/)
        assert.deepEqual(errors, [])
    })

    it("may use the display itself", async () => {
        const display = emulate("16x2", { bus: "pcf8574" })
        const lcd = await startLcd(display.module, display.bus(), { onError: () => lcd.show("was out") })
        display.inject({ kind: "unplugged" })
        await lcd.show("lost")
        display.repair()
        await display.advance(1000)
        assert.deepEqual(trimmed(display), ["was out", ""])
    })
})

describe("starting", () => {
    for (const hardware of [
        { also: ["backlight"] },
        { bus: "mcp23008" },
        { bus: "mcp23017" },
        { bus: "74hc595" },
    ]) {
        it(`with the backlight off never lights ${JSON.stringify(hardware)}`, async () => {
            const display = emulate("16x2", hardware)
            const lit = () => Object.values(display.glass.backlight).some(Boolean)
            let transfers = 0
            display.onTransfer(() => assert.ok(++transfers && !lit()))
            const lcd = await startLcd(display.module, display.bus(), { backlightOn: false })
            await lcd.show("dark")
            assert.ok(transfers > 5 && !lit())
        })
    }

    it("drives both PWM outputs before the display is on", async () => {
        const duties = []
        const dimmer = name => async duty => void duties.push([name, +duty.toFixed(2)])
        await start("16x2", {}, { backlightOn: false, backlight: dimmer("light"), contrast: dimmer("V0") })
        assert.deepEqual(duties, [
            ["V0", 0.2],
            ["light", 0],
        ])
    })

    for (const bus of ["4bit", "8bit-rw", "pcf8574"]) {
        it(`without clearing keeps each cell on ${bus} until it is written, through a refresh too`, async () => {
            const { display, lcd: first } = await start("16x2", { bus })
            await first.show("Temp 20.5 C\nsleeping")
            const { dots } = display.glass
            let starting = true
            display.onTransfer(() => starting && assert.deepEqual(display.glass.dots, dots))
            const lcd = await startLcd(display.module, display.bus(), { clear: false })
            starting = false
            await lcd.writeAt(6, 0, "1")
            await lcd.writeAt(8, 0, "7")
            assert.equal(await lcd.refresh(), false)
            assertShows(display, ["Temp 21.7 C", "sleeping"])
            await lcd.show("new")
            assertShows(display, ["new"])
        })
    }

    it("without clearing works from power-up too", async () => {
        const { display, lcd } = await start("20x4", {}, { clear: false })
        await lcd.print("a\nb\nc\nd\ne")
        assertShows(display, ["b", "c", "d", "e"])
    })
})

describe("a timed refresh", () => {
    it("stops when told to, and can be started again", async () => {
        const { display, lcd, transfers } = await start()
        for (let round = 0; round < 2; round++) {
            await lcd.refresh({ everyMs: 500 })
            transfers.length = 0
            await display.advance(700)
            assert.ok(transfers.length > 32)
            lcd.stopRefresh()
            transfers.length = 0
            await display.advance(5000)
            assert.deepEqual(transfers, [])
        }
    })

    for (const [module, bus] of [
        ["16x2", "4bit"],
        ["40x2", "pcf8574"],
    ]) {
        it(`lets updates in between its steps, and reports only real corruption (${module}, ${bus})`, async () => {
            const { display, lcd } = await start(module, { bus })
            let repairs = 0
            await lcd.refresh({ everyMs: 100, onRepair: () => void repairs++ })
            for (let n = 0; n < 150; n++) {
                const lines = [`${n} ${"ąćęłńśźżĄĆĘŁ".substr(n % 7, 6)}`, `${n * 7}`]
                await lcd.show(lines.join("\n"))
                await display.advance(n % 5)
                assertShows(display, lines)
            }
            assert.equal(repairs, 0)
            display.inject({ kind: "reset" })
            await display.advance(1500)
            assert.equal(trimmed(display)[1], "1043")
            assert.equal(repairs, Number(bus === "pcf8574"))
        })
    }
})

describe("what a display remembers", () => {
    const numbered = (n, fallback) =>
        glyph(
            [n, n >> 5, 31, 0, 0, 0, 0].map(dots =>
                (dots & 31)
                    .toString(2)
                    .padStart(5, "0")
                    .replace(/./g, bit => ".#"[bit]),
            ),
            fallback,
        )

    it("is bounded, and never costs a glyph that is still on the screen its dots", async () => {
        const { display, lcd } = await start()
        await lcd.writeAt(0, 1, `Ł°${numbered(1000)}`)
        for (let n = 0; n < 400; n++) {
            await lcd.writeAt(0, 0, numbered(n))
            assert.deepEqual(display.glass.dots[0][0].slice(0, 2), [n & 31, n >> 5])
        }
        assert.deepEqual(display.glass.dots[1][2].slice(0, 2), [1000 & 31, 1000 >> 5])
        assert.equal(display.lines[1].slice(0, 2), "Ł°")
        assert.ok(lcd.frame.alphabet.spellings.length <= 40)
    })

    it("does not mistake a new letter for the one that it replaces on the glass", async () => {
        const { display, lcd } = await start("20x4")
        const others = Array.from({ length: 39 }, (_, n) => String.fromCharCode(0xff66 + n)).join("")
        for (const last of "°ä÷") {
            const lines = [others.slice(0, 20), others.slice(20) + last]
            await lcd.show(lines.join("\n"))
            assertShows(display, lines)
        }
    })

    it("has room for a screen of new glyphs in place of another", async () => {
        const { display, lcd } = await start("20x4")
        for (const first of [0, 80]) {
            const glyphs = Array.from({ length: 80 }, (_, n) => numbered(first + n, "*"))
            await lcd.show(glyphs.join(""), { wrap: true })
            assert.equal(display.lines.join("").slice(8), "*".repeat(72))
        }
    })

    it("is not used up by characters that it cannot show", async () => {
        const { display, lcd } = await start("40x4")
        const unknown = Array.from({ length: 150 }, (_, n) => String.fromCharCode(0x5000 + n)).join("")
        await lcd.show(unknown + "Ł°", { wrap: true })
        assert.equal(display.lines[3].slice(28, 32), "??Ł°")
    })

    it("holds a screen of all different letters", async () => {
        const { display, lcd } = await start("20x4")
        const letters = Array.from({ length: 61 }, (_, n) => String.fromCharCode(0xff61 + n)).join("")
        await lcd.show(letters, { wrap: true })
        assertShows(display, letters.match(/.{1,20}/g))
    })
})

describe("options in plain JavaScript", () => {
    it("get a warning if they are unknown or of the wrong type, and the call goes on", async () => {
        const { warn } = console
        const warnings = []
        console.warn = text => warnings.push(text)
        try {
            const { display, lcd } = await start("16x2", {}, { oscKhz: 100, backlight: true })
            await lcd.show("a", "center")
            await lcd.show("b", { wrap: "yes" })
            for (let n = 0; n < 3; n++) await lcd.show("c", { allign: "right", wrap: undefined })
            assertShows(display, ["c"])
        } finally {
            console.warn = warn
        }
        const expected = [
            /startLcd has no option oscKhz; it has charset, .*oscillatorKHz/,
            /startLcd's option backlight must be of type function, not boolean/,
            /show's options must be an object, not center/,
            /show's option wrap must be of type boolean, not string/,
            /show has no option allign; it has align, wrap$/,
        ]
        assert.equal(warnings.length, expected.length)
        expected.forEach((pattern, index) => assert.match(warnings[index], pattern))
    })
})
