import assert from "node:assert/strict"
import { emulate, startLcd } from "../../sim/index.js"
import { assertShows, start } from "../support/display.js"

const white = level => ({ red: level, green: level, blue: level })

describe("the backlight", () => {
    for (const hardware of [
        { also: ["backlight"] },
        { bus: "pcf8574" },
        { bus: "mcp23008" },
        { bus: "mcp23017" },
        { bus: "74hc595" },
    ]) {
        it(`starts on, and switches, with ${JSON.stringify(hardware)}`, async () => {
            const { display, lcd } = await start("16x2", hardware)
            assert.deepEqual(display.glass.backlight, white(1))
            await lcd.setBacklight(0)
            await lcd.show("dark")
            assert.deepEqual(display.glass.backlight, white(0))
            await lcd.setBacklight(0.3)
            assert.deepEqual(display.glass.backlight, white(1))
            assertShows(display, ["dark"])
        })
    }

    it("takes a colour on the RGB shield, and keeps it through a refresh", async () => {
        const { display, lcd } = await start("16x2", { bus: "mcp23017" })
        for (const colour of [
            { red: 1, green: 0, blue: 0 },
            { red: 0, green: 1, blue: 1 },
        ]) {
            await lcd.setBacklight(colour)
            await lcd.refresh()
            assert.deepEqual(display.glass.backlight, colour)
        }
    })

    it("dims through PWM, as does the contrast", async () => {
        const display = emulate("16x2")
        const lcd = await startLcd(display.module, display.bus(), display.pwm)
        await lcd.setBacklight(0.25)
        await lcd.setContrast(0.75)
        assert.deepEqual(display.glass.backlight, white(0.25))
        assert.equal(display.glass.contrast, 0.75)
    })

    it("says what is missing or out of range", async () => {
        const { lcd } = await start()
        await assert.rejects(lcd.setBacklight(1), /no backlight/)
        await assert.rejects(lcd.setContrast(1), /ST7036.*PWM/)
        await assert.rejects(lcd.setBacklight(255), /0 to 1/)
        await assert.rejects(lcd.setContrast(NaN), /0 to 1/)
    })
})

describe("setDisplay", () => {
    it("changes only what it is given, and the text survives being switched off", async () => {
        const { display, lcd } = await start()
        await lcd.setDisplay({ blink: true })
        await lcd.setDisplay({ on: false })
        await lcd.show("hidden")
        assert.deepEqual([display.glass.displayOn, display.glass.blink], [false, true])
        await lcd.setDisplay({ on: true, blink: false })
        assertShows(display, ["hidden"])
        assert.equal(display.glass.blink, false)
    })
})
