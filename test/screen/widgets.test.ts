import assert from "node:assert/strict"
import fc from "fast-check"
import { bigDigits, glyph, horizontalBar, marquee, sparkline, verticalBar } from "../../sim/index.js"
import { assertShows, start } from "../support/display.js"

const HEART = [".....", ".#.#.", "#####", "#####", ".###.", "..#..", ".....", "....."]
const count = dots => dots.toString(2).replaceAll("0", "").length

function forbidRedefiningShownSlots(display) {
    display.onTransfer(({ description }) => {
        const address = /^Write .* to CGRAM (\w+)/.exec(description)?.[1]
        if (address) assert.ok(!display.glass.codes.flat().includes(Number(address) >> 3), description)
    })
}

describe("glyph slots", () => {
    it("go to the first eight glyphs in reading order, whatever was shown before", async () => {
        for (const before of ["", "ŻŹŚŃŁĘĆĄ", "żź"]) {
            const { display, lcd } = await start()
            await lcd.show(before)
            await lcd.show("ąćęłńśźžą\nżŁ¤")
            assertShows(display, ["ąćęłńśźžą", "zL?"])
        }
    })

    it("go back to a degraded letter once there is room", async () => {
        const { display, lcd } = await start()
        await lcd.show("ąćęłńśźž\nż")
        await lcd.writeAt(0, 0, "a")
        assertShows(display, ["aćęłńśźž", "ż"])
    })

    it("are never redefined while on the glass", async () => {
        const { display, lcd } = await start()
        forbidRedefiningShownSlots(display)
        for (const text of ["ąćęłńśźž", "ŻŹŚŃŁĘĆĄ", "ŻŹŚŃŁĘĆ€", "€ąćęłńśź"]) {
            await lcd.show(text)
            assertShows(display, [text])
        }
    })

    it("end, after any writes, as on a display that has shown nothing else", async () => {
        const letters = fc.stringOf(fc.constantFrom(..."ąćęłńśźžŻŹŚŃŁ€ ab"), { maxLength: 8, size: "max" })
        const writes = fc.array(fc.tuple(fc.nat(8), fc.nat(1), letters), { maxLength: 12, size: "max" })
        const property = fc.asyncProperty(writes, async calls => {
            const { display, lcd } = await start()
            const rows = [[..." ".repeat(16)], [..." ".repeat(16)]]
            forbidRedefiningShownSlots(display)
            for (const [column, row, text] of calls) {
                await lcd.writeAt(column, row, text)
                rows[row].splice(column, text.length, ...text)
            }
            const fresh = await start()
            await fresh.lcd.show(rows.map(row => row.join("")).join("\n"))
            assert.deepEqual(display.glass.dots, fresh.display.glass.dots)
        })
        await fc.assert(property, { seed: 5, numRuns: 40 })
    })

    it("go to a degraded letter that moves ahead of the others", async () => {
        const { display, lcd } = await start()
        await lcd.show("  ąćęłńśźž\nż")
        await lcd.writeAt(0, 0, "ż")
        assertShows(display, ["ż ąćęłńśźz", "ż"])
    })

    it("cost a crowded screen no traffic while its letters stay", async () => {
        const { lcd, transfers } = await start()
        await lcd.show("ąćęłńśźž 1\nżŁ€")
        transfers.length = 0
        await lcd.show("ąćęłńśźž 2\nżŁ€")
        assert.equal(transfers.length, 2)
    })

    it("are not loaded again for a glyph that comes back", async () => {
        const { lcd, transfers } = await start()
        for (const text of ["€", "Ł", "x"]) await lcd.show(text)
        transfers.length = 0
        await lcd.show("€Ł")
        assert.equal(transfers.length, 3)
    })

    it("are four with the 5x11 font, and take all eleven rows", async () => {
        const { display, lcd } = await start("8x1", {}, { font: "5x11" })
        await lcd.show(glyph([...HEART, "#....", ".#...", "..#.."]) + "ąćęł")
        assert.deepEqual(display.glass.dots[0][0].slice(8), [16, 8, 4])
        assertShows(display, ["▒ąćęl"])
    })
})

describe("glyph", () => {
    it("fills one cell with its dots", async () => {
        const { display, lcd } = await start()
        await lcd.show(`I ${glyph(HEART)} it`, { align: "right" })
        assert.deepEqual(display.glass.dots[0][12], [0, 10, 31, 31, 14, 4, 0, 0])
        assertShows(display, ["          I ▒ it"])
    })

    it("shares the slots with letters, and has a fallback", async () => {
        const { display, lcd } = await start()
        await lcd.show(`ąćęłńśźž${glyph(HEART, "*")}${glyph(HEART, " ")}${glyph(HEART)}`)
        assertShows(display, ["ąćęłńśźž* ?"])
    })

    it("refuses bad rows", () => {
        assert.throws(() => glyph(HEART.slice(3)), /7, 8 or 11 rows, not 5/)
        assert.throws(() => glyph([...HEART.slice(1), "####"]), /five of "#" and "."/)
        assert.throws(() => glyph([...HEART.slice(1), "##x##"]), /##x##/)
        assert.throws(() => glyph(HEART, "ab"), /one printable ASCII/)
    })
})

describe("bars", () => {
    it("grow to the right one dot at a time", async () => {
        const { display, lcd } = await start()
        for (let dots = 0; dots <= 50; dots++) {
            await lcd.show(horizontalBar(dots / 50, 10) + "|")
            const top = display.glass.dots[0].slice(0, 10).map(cell => cell[0].toString(2).padStart(5, "0"))
            assert.equal(top.join(""), "1".repeat(dots).padEnd(50, "0"))
            assert.equal(display.lines[0][10], "|")
        }
    })

    it("grow upwards one dot at a time", async () => {
        const { display, lcd } = await start()
        for (let dots = 0; dots <= 16; dots++) {
            await lcd.writeAt(3, 0, verticalBar(dots / 16, 2))
            const column = display.glass.dots.flatMap(row => row[3])
            assert.deepEqual(
                column,
                column.map((_, y) => (y >= 16 - dots ? 31 : 0)),
            )
        }
    })

    it("are plain Unicode, which the glass reads back as", async () => {
        const { display, lcd } = await start("20x4")
        const lines = ["██▍ ▁▅█", "▔█  ⚌⚌█", "▂█▂ █▂▂"]
        assert.equal(`${horizontalBar(0.8, 3)} ${sparkline([0, 4, 7])}\n${bigDigits("12")}`, lines.join("\n"))
        await lcd.show(lines.join("\n"))
        assertShows(display, lines)
    })

    it("hold a level to its range, and refuse what is not a number", () => {
        assert.equal(horizontalBar(7, 3), horizontalBar(1, 3))
        assert.equal(horizontalBar(-1, 3), "   ")
        assert.throws(() => horizontalBar(NaN, 3), /number from 0 to 1/)
        assert.throws(() => verticalBar(1, 5), /1 to 4/)
    })

    it("make a sparkline of all eight heights", async () => {
        const { display, lcd } = await start()
        await lcd.show(sparkline([10, 11, 12, 13, 14, 15, 16, 17]) + "\n" + sparkline([-5, 3, 99], 0, 7))
        const heights = row => display.glass.dots[row].map(cell => cell.filter(Boolean).length)
        assert.deepEqual(heights(0).slice(0, 9), [1, 2, 3, 4, 5, 6, 7, 8, 0])
        assert.deepEqual(heights(1).slice(0, 3), [1, 4, 8])
        assert.throws(() => sparkline([1, Infinity]), /finite/)
    })
})

describe("bigDigits", () => {
    it("draws ten different digits, each 8 holding all of the others' bars", async () => {
        const { display, lcd } = await start()
        const shapes = []
        for (const digit of "0123456789") {
            await lcd.show(bigDigits(digit))
            shapes.push(display.glass.dots.flatMap(row => row.slice(0, 3).flat()))
        }
        assert.equal(new Set(shapes.map(String)).size, 10)
        const lit = shapes.map(shape => shape.reduce((sum, dots) => sum + count(dots), 0))
        assert.equal(lit.indexOf(Math.max(...lit)), 8)
    })

    it("fits a time on 16 columns with slots to spare", async () => {
        const { display, lcd } = await start()
        await lcd.show(bigDigits("28:08"))
        assert.deepEqual(
            display.lines.map(line => line.trimEnd().length),
            [15, 15],
        )
        assert.equal(new Set(display.glass.codes.flat().filter(code => code < 8)).size, 4)
        assert.throws(() => bigDigits("1a"), /digits.*not "1a"/)
    })
})

describe("marquee", () => {
    it("moves one character a step, and comes round again", async () => {
        const { display, lcd } = await start("8x1")
        const step = marquee(lcd, "Kra\u0301l 😀 5 € x")
        const ring = "Král ? 5 € x   "
        for (let offset = 0; offset < 2 * ring.length; offset++) {
            await step()
            assertShows(display, [ring.repeat(3).substr(offset, 8)])
        }
    })

    it("keeps its field full of characters that take two cells", async () => {
        const { display, lcd } = await start("8x1")
        const step = marquee(lcd, "ガガガガab")
        for (const line of ["ｶﾞｶﾞｶﾞｶﾞ", "ｶﾞｶﾞｶﾞab", "ｶﾞｶﾞab", "ｶﾞab", "ab   ｶﾞ", "b   ｶﾞｶﾞ"]) {
            await step()
            assertShows(display, [line])
        }
    })

    it("stays in its field, and stands still when the text fits", async () => {
        const { display, lcd } = await start()
        await lcd.show("[      ]\n[      ]")
        const steps = [
            marquee(lcd, "fits", { column: 1, width: 6 }),
            marquee(lcd, "too long", { row: 1, column: 1, width: 6 }),
        ]
        for (const step of [...steps, ...steps]) await step()
        assertShows(display, ["[fits  ]", "[oo lon]"])
        assert.throws(() => marquee(lcd, "a\nb"), /one line/)
        assert.throws(() => marquee(lcd, "a", { row: 2 }), /row/)
    })
})
