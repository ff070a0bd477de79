import assert from "node:assert/strict"
import {
    C81D_FTW_LW65,
    genericModule,
    instructions,
    st7036Instructions,
    st7036Module,
} from "../../sim/index.js"
import { assertShows, start } from "../support/display.js"

const codesOf = text => [...text].map(character => character.charCodeAt(0))

for (const bus of ["4bit-rw", "8bit-rw", "pcf8574", "mcp23017"]) {
    describe(`the instruction set on ${bus}`, () => {
        let display, lcd, chip
        beforeEach(async () => {
            ;({ display, lcd } = await start("16x2", { bus }))
            chip = instructions(lcd)
        })

        it("writes at a DDRAM address, reads it back, and clears", async () => {
            await chip.setDdramAddress(0x42)
            await chip.write(codesOf("abc"))
            assertShows(display, ["", "  abc"])
            assert.deepEqual(await chip.readStatus(), { busy: false, address: 0x45 })
            await chip.setDdramAddress(0x43)
            assert.deepEqual(await chip.read(2), codesOf("bc"))
            await chip.clear()
            assertShows(display, [])
        })

        it("writes and reads CGRAM", async () => {
            const rows = [1, 2, 4, 8, 16, 31, 0, 21]
            await chip.setCgramAddress(8)
            await chip.write(rows)
            await chip.setCgramAddress(8)
            assert.deepEqual(await chip.read(8), rows)
            await chip.home()
            await chip.write([1])
            assert.deepEqual(display.glass.dots[0][0], rows)
        })

        it("writes leftwards, and shifts the display on each write", async () => {
            await chip.setDdramAddress(5)
            await chip.setEntryMode("left")
            await chip.write(codesOf("cba"))
            await chip.setDdramAddress(6)
            await chip.setEntryMode("right", true)
            await chip.write(codesOf("de"))
            assertShows(display, [" abcde"])
        })

        it("shifts the cursor and the display, and goes home", async () => {
            await chip.write(codesOf("ab"))
            await chip.shiftCursor("right")
            await chip.shiftDisplay("right")
            assertShows(display, [" ab"])
            assert.deepEqual(display.glass.cursorAt, { column: 4, row: 0 })
            await chip.shiftCursor("left")
            await chip.shiftDisplay("left")
            await chip.shiftDisplay("left")
            assert.deepEqual(display.glass.cursorAt, { column: 1, row: 0 })
            await chip.home()
            assertShows(display, ["ab"])
        })

        it("switches the display, cursor and blink", async () => {
            await chip.setDisplay({ blink: true })
            const { displayOn, cursor, blink } = display.glass
            assert.deepEqual([displayOn, cursor, blink], [false, false, true])
        })

        it("gives the display back to the next text call, whatever was sent", async () => {
            for (const code of [0x01, 0x05, 0x08, 0x1c, 0x20, 0x30, 0x48, 0xc5]) {
                await lcd.show("5 €\nbefore")
                await chip.raw(code)
                await lcd.show("5 €\nafter")
                assertShows(display, ["5 €", "after"])
            }
        })
    })
}

describe("the instruction set", () => {
    it("sets the 5x11 font on one line, and keeps it", async () => {
        const { display, lcd } = await start("8x1")
        await lcd.show("tall éà€")
        await instructions(lcd).setFunction(1, "5x11")
        await lcd.show("tall éà€")
        assert.equal(display.glass.dots[0][0].length, 11)
        assertShows(display, ["tall éà€"])
    })

    it("reaches the lower chip of a 40x4", async () => {
        const { display, lcd } = await start("40x4")
        await instructions(lcd, 1).write(codesOf("low"))
        assertShows(display, ["", "", "low"])
    })

    it("refuses bad input, says what is valid, and sends nothing", async () => {
        const { lcd, transfers } = await start()
        const chip = instructions(lcd)
        await assert.rejects(chip.setDdramAddress(0x28), /0 to 39 or from 64 to 103/)
        await assert.rejects(chip.setCgramAddress(64), /0 to 63/)
        await assert.rejects(chip.write([65, 256]), /0 to 255/)
        await assert.rejects(chip.write(Array(2000).fill(65)), /0 to 128/)
        await assert.rejects(chip.write("abc"), /array/)
        await assert.rejects(chip.shiftDisplay("up"), /left, right/)
        await assert.rejects(chip.setFunction(2, "5x11"), /5x8/)
        await assert.rejects(chip.raw(1.5), /whole number/)
        assert.throws(() => instructions(lcd, 1), /0 to 0/)
        assert.throws(() => st7036Instructions(lcd), /ST7036/)
        assert.deepEqual(transfers, [])
    })
})

describe("the catalogue", () => {
    it("refuses an impossible size, supply or font", async () => {
        assert.throws(() => genericModule("24x4"), /one of 8x1, 8x2, 16x1.*not 24x4/)
        assert.throws(() => genericModule("16x2", 12), /3.3 or 5/)
        assert.throws(() => st7036Module("20x4"), /8x1, 16x2, 16x3/)
        for (const module of ["16x2", "16x1", C81D_FTW_LW65]) {
            await assert.rejects(start(module, {}, { font: "5x11" }), /font must be one of 5x8, not 5x11/)
        }
    })
})

describe("the ST7036", () => {
    const isLit = display => display.glass.dots.flat(2).some(Boolean)

    it("gives the C81D the 4.3 V of drive that its datasheet asks for", async () => {
        const { display } = await start(C81D_FTW_LW65)
        assert.ok(Math.abs(display.panel.chips[0].core.driveVolts - 4.3) < 0.05)
    })

    it("starts on 5 V without the booster, and refuses to switch it on", async () => {
        const { display, lcd } = await start(st7036Module("16x2", 5))
        await assert.rejects(st7036Instructions(lcd).setBooster(true), /3.5 V/)
        await lcd.show("five")
        assertShows(display, ["five"])
    })

    it("goes blank without its follower or booster, and comes back", async () => {
        const { display, lcd } = await start(C81D_FTW_LW65)
        const chip = st7036Instructions(lcd)
        await lcd.show("on")
        await chip.setFollower("off")
        assert.equal(isLit(display), false)
        await chip.setFollower(4)
        await chip.setBooster(false)
        assert.equal(isLit(display), false)
        await chip.setBooster(true)
        assertShows(display, ["on"])
    })

    it("keeps its contrast and bias through a reset and a refresh, and still takes glyphs", async () => {
        const { display, lcd } = await start(C81D_FTW_LW65)
        await lcd.setContrast(40 / 63)
        await st7036Instructions(lcd).setBias("1/4")
        display.inject({ kind: "reset" })
        await lcd.refresh()
        await lcd.show("€")
        assert.equal(display.glass.contrast, 40 / 63)
        assert.equal(display.panel.chips[0].core.quarterBias, true)
        assert.equal(display.lines[0].trim(), "€")
    })

    it("doubles the height of a row", async () => {
        const { display, lcd } = await start("ST7036-16x2")
        await lcd.show("A\nB")
        const plain = display.glass.dots[0][0]
        await st7036Instructions(lcd).setDoubleHeight("top")
        await lcd.refresh()
        assert.deepEqual(
            display.glass.dots.flatMap(row => row[0]),
            plain.flatMap(dots => [dots, dots]),
        )
        await st7036Instructions(lcd).setDoubleHeight("off")
        assertShows(display, ["A", "B"])
    })

    it("doubles either pair of three lines", async () => {
        const { display, lcd } = await start("16x3")
        await lcd.show("A\nB\nC")
        await st7036Instructions(lcd).setDoubleHeight("top")
        assertShows(display, ["A", "A", "B"])
        await st7036Instructions(lcd).setDoubleHeight("bottom")
        assertShows(display, ["A", "B", "B"])
    })

    it("sends a raw instruction from any table", async () => {
        const { display, lcd } = await start(C81D_FTW_LW65)
        await st7036Instructions(lcd).raw(1, 0x70)
        assert.equal(display.glass.contrast, 16 / 63)
        await assert.rejects(st7036Instructions(lcd).raw(3, 0), /0 to 2/)
    })
})
