import assert from "node:assert/strict"
import { RS, RW } from "../../sim/chip/signals.js"
import { readGlass } from "../../sim/glass/glass.js"
import { Hand, isLit, MS, started } from "../support/hand.js"

const ALL = 0x1f
const ARROW = [4, 14, 21, 4, 4, 4, 4, 0]
const text = bytes => String.fromCharCode(...bytes)

for (const width of [8, 4]) {
    const start = (module = "16x2") => {
        const hand = width === 4 ? new Hand(module).narrow() : new Hand(module)
        return hand.command(functionSet(hand.panel.spec.rows > 1 ? 8 : 0), 0x0c)
    }
    const functionSet = flags => (width === 8 ? 0x30 : 0x20) | flags

    describe(`ST7066U instructions, by hand on ${width} lines`, () => {
        describe("Clear Display", () => {
            it("puts a space in all 80 cells, on the glass or not", () => {
                const hand = start().write("x".repeat(80)).command(0x01, 0x80)
                assert.equal(text(hand.read(80)), " ".repeat(80))
                hand.shows("", "")
            })

            it("points the address counter at DDRAM 0, even from CGRAM", () => {
                const hand = start().command(0x45, 0x01)
                assert.equal(hand.status(), 0)
                hand.write("a").shows("a", "")
            })

            it("brings the cursor to the top left of a shifted display", () => {
                const hand = start().command(0xc5, 0x18, 0x01)
                assert.deepEqual(hand.glass.cursorAt, { column: 0, row: 0 })
            })

            it("selects increment, and leaves the shift bit alone", () => {
                start().command(0x04, 0x01).write("ab").shows("ab", "")
                start().command(0x05, 0x01).write("abc").command(0x1c).shows("c", "")
            })

            it("leaves the glyphs alone", () => {
                const hand = start().command(0x40).write(ARROW).command(0x01).write([0])
                assert.deepEqual(hand.glass.dots[0][0], ARROW)
            })
        })

        describe("Return Home", () => {
            it("zeroes the address counter and keeps the text, whatever its lowest bit", () => {
                for (const code of [0x02, 0x03])
                    start().write("abc").command(code).write("X").shows("Xbc", "")
            })

            it("undoes a display shift, and takes the cursor back", () => {
                const hand = start().write("abc").command(0x18, 0x18).shows("c", "").command(0x02)
                assert.deepEqual(hand.shows("abc", "").glass.cursorAt, { column: 0, row: 0 })
            })
        })

        describe("Entry Mode Set", () => {
            for (const [way, code, address, line] of [
                ["right", 0x06, 6, "    ab"],
                ["left", 0x04, 2, "   ba"],
            ]) {
                it(`moves the cursor and the address one cell ${way} for each write`, () => {
                    const hand = start().command(code, 0x84).write("ab").shows(line, "")
                    assert.equal(hand.status(), address)
                    assert.equal(hand.glass.cursorAt.column, address)
                })
            }

            it("steps through CGRAM in the same direction, writing and reading", () => {
                const hand = start().command(0x04, 0x42).write([1, 2, 3])
                assert.deepEqual(hand.command(0x42).read(3), [1, 2, 3])
                assert.deepEqual(hand.command(0x06, 0x40).read(3), [3, 2, 1])
            })

            it("shifts the display left on an incrementing write, so the cursor stands still", () => {
                const hand = start().command(0x07, 0x84).write("ab").shows("  ab", "")
                assert.equal(hand.glass.cursorAt.column, 4)
            })

            it("shifts the display right on a decrementing write", () => {
                start().command(0x05, 0x84).write("ab").shows("     ba", "")
            })

            it("does not shift on a DDRAM read, a CGRAM write or a CGRAM read", () => {
                const hand = start().write("abc").command(0x07, 0x80)
                hand.read(2)
                hand.shows("abc", "").command(0x40).write([1]).shows("abc", "").command(0x40).read(1)
                hand.shows("abc", "")
            })
        })

        describe("Display On/Off", () => {
            it("darkens every dot while off, and shows the same text when on again", () => {
                const hand = start().write("abc")
                const { dots } = hand.glass
                assert.ok(isLit(hand.glass))
                assert.ok(!isLit(hand.command(0x0b).glass))
                assert.deepEqual(hand.command(0x0c).glass.dots, dots)
            })

            it("draws the cursor on the eighth row of the addressed cell", () => {
                const { dots } = start().command(0x0e, 0xc3).glass
                assert.deepEqual(dots[1][3], [0, 0, 0, 0, 0, 0, 0, ALL])
                assert.equal(dots.flat(2).filter(Boolean).length, 1)
            })

            it("hides the cursor without forgetting the entry direction", () => {
                const hand = start().command(0x0e, 0x04, 0x84, 0x0c)
                assert.ok(!isLit(hand.glass))
                hand.write("ab").shows("   ba", "")
            })

            it("blinks between a full cell and the character, and stops when told", () => {
                const hand = start().write("a").command(0x80)
                const letter = hand.glass.dots[0][0]
                const phases = () => [false, true].map(lit => readGlass(hand.panel, lit).dots[0][0])
                hand.command(0x0d)
                assert.deepEqual(phases(), [letter, Array(8).fill(ALL)])
                hand.command(0x0c)
                assert.deepEqual(phases(), [letter, letter])
            })
        })

        describe("Cursor or Display Shift", () => {
            it("moves the cursor and the address by one, and changes no text", () => {
                const hand = start().write("abc")
                assert.equal(hand.command(0x10).status(), 2)
                assert.equal(hand.command(0x14, 0x17).status(), 4)
                hand.shows("abc", "")
            })

            it("lets a character be corrected", () => {
                start().write("cut").command(0x10, 0x13).write("a").shows("cat", "")
            })

            it("takes the cursor from the fortieth cell to the second line", () => {
                assert.deepEqual(start().command(0xa7, 0x14).glass.cursorAt, { column: 0, row: 1 })
            })

            it("shifts both lines at once", () => {
                const hand = start().write("abc").command(0xc0).write("def")
                hand.command(0x18).shows("bc", "ef").command(0x1c, 0x1c).shows(" abc", " def")
            })

            it("turns each line as a ring of its own", () => {
                const hand = start().command(0xa7).write("ab").command(0xe7).write("c")
                hand.command(0x1c).shows("a", "cb")
                hand.command(...Array(40).fill(0x1c)).shows("a", "cb")
            })

            it("turns one line as a ring of 80", () => {
                start("8x1").command(0xcf).write("ab").command(0x1c).shows("ab")
            })

            it("keeps the address, so the cursor follows the display", () => {
                const hand = start().command(0x85)
                assert.deepEqual([hand.command(0x18).status(), hand.glass.cursorAt.column], [5, 4])
                assert.deepEqual([hand.command(0x1c, 0x1c).status(), hand.glass.cursorAt.column], [5, 6])
            })
        })

        describe("Function Set", () => {
            it("drives the second line only in two-line mode", () => {
                const hand = start().write("a").command(0xc0).write("b").shows("a", "b")
                hand.command(functionSet(0)).shows("a", "")
            })

            it("gives one line 8 or 11 rows of dots, with the cursor on the last", () => {
                const hand = start("8x1").command(0x0e)
                assert.deepEqual(hand.glass.dots[0][0], [...Array(7).fill(0), ALL])
                assert.deepEqual(hand.command(functionSet(4)).glass.dots[0][0], [...Array(10).fill(0), ALL])
            })

            it("ignores the font bit in two-line mode, and always the two lowest bits", () => {
                const hand = start().command(functionSet(0x0f), 0x48).write(ARROW).command(0xc0).write([1])
                assert.deepEqual(hand.glass.dots[1][0], ARROW)
            })
        })

        describe("Set CGRAM Address", () => {
            it("loads the address counter, and sends data to CGRAM", () => {
                const hand = start().command(0x6a)
                assert.equal(hand.status(), 0x2a)
                hand.write([0x11]).shows("", "").command(0x80).write([5])
                assert.equal(hand.glass.dots[0][0][2], 0x11)
            })

            it("shows eight glyphs at codes 0–7, and again at 8–15", () => {
                const rows = Array.from({ length: 64 }, (_, index) => (index * 7 + (index >> 5)) & ALL)
                const hand = start().command(0x40).write(rows).command(0x80)
                assert.deepEqual(hand.write([...Array(16).keys()]).glass.dots[0].flat(), [...rows, ...rows])
            })

            it("shows four tall glyphs, sixteen bytes apart, each at two codes", () => {
                const tall = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]
                const hand = start("8x1")
                    .command(functionSet(4), 0x70)
                    .write(tall)
                    .command(0x80)
                    .write([6, 7])
                assert.deepEqual(hand.glass.dots[0].slice(0, 2), [tall, tall])
            })

            it("keeps the three bits of a row that it does not show", () => {
                const hand = start().command(0x40).write([0xe1]).command(0x80).write([0])
                assert.equal(hand.glass.dots[0][0][0], 1)
                assert.deepEqual(hand.command(0x40).read(), [0xe1])
            })

            it("redraws the cells that use a glyph when it changes", () => {
                assert.deepEqual(start().write([0]).command(0x40).write(ARROW).glass.dots[0][0], ARROW)
            })
        })

        describe("Set DDRAM Address", () => {
            it("loads the address counter, and sends data to DDRAM again", () => {
                const hand = start().command(0x40, 0xc2)
                assert.equal(hand.status(), 0x42)
                hand.write("a").shows("", "  a")
            })

            for (const [module, valid, words] of [
                ["8x1", address => address <= 0x4f, "00–4F in one-line mode"],
                ["16x2", address => (address & 0x3f) <= 0x27, "00–27 and 40–67 in two-line mode"],
            ]) {
                it(`takes ${words}, and warns of any other`, () => {
                    for (let address = 0; address < 128; address++) {
                        const { rules } = start(module).command(0x80 | address)
                        assert.deepEqual(rules, valid(address) ? [] : ["address"], `address ${address}`)
                    }
                })
            }
        })

        describe("Read Busy Flag and Address", () => {
            it("reads busy while an instruction runs, and ready after it", () => {
                const hand = start()
                hand.transfer(0, 0x01)
                assert.equal(hand.wait(MS).status(), 0x80)
                assert.equal(hand.wait(MS).status(), 0)
                hand.shows("", "")
            })

            it("takes no time, and moves nothing", () => {
                const hand = start().write("ab")
                assert.deepEqual([hand.status(), hand.status()], [2, 2])
                hand.write("c").shows("abc", "")
            })

            it("follows the address through writes and reads of both memories", () => {
                for (const base of [0x40, 0x80]) {
                    const hand = start().command(base | 8)
                    assert.equal(hand.write("ab").status(), 10)
                    hand.command(0x04, base | 8).read(3)
                    assert.equal(hand.status(), 5)
                }
            })
        })

        describe("Write Data and Read Data", () => {
            it("keep all eight bits of every byte", () => {
                const hand = start()
                for (let byte = 0; byte < 256; byte++)
                    assert.deepEqual(hand.command(0x80).write([byte]).command(0x80).read(), [byte])
            })

            it("use the memory whose address was set last", () => {
                const hand = start().command(0x43).write("c").command(0x83).write("d")
                assert.equal(text([...hand.command(0x43).read(), ...hand.command(0x83).read()]), "cd")
                hand.shows("   d", "")
            })

            it("read in the direction of the entry mode", () => {
                const hand = start().write("abc")
                assert.equal(text(hand.command(0x80).read(3)), "abc")
                assert.equal(text(hand.command(0x04, 0x82).read(3)), "cba")
                hand.shows("abc", "")
            })

            it("without an address, read one wrong byte and then right ones", () => {
                const hand = start().write("abcd").command(0x02)
                assert.equal(text(hand.read(3)), "dbc")
                assert.deepEqual(hand.rules, ["stale-read"])
            })

            it("fetch a DDRAM byte on a cursor shift, as on a new address", () => {
                const hand = start().write("abc").command(0x10, 0x10)
                assert.equal(text(hand.read()), "b")
                hand.shows("abc", "")
            })

            it("fetch nothing on a cursor shift in CGRAM", () => {
                const hand = start().command(0x40).write([1, 2]).command(0x40, 0x14)
                assert.deepEqual(hand.read(), [1])
                assert.deepEqual(hand.rules, ["stale-read"])
            })

            it("after a write, read the old byte although the address has moved on", () => {
                const hand = start().write("abc").command(0x80).write("X")
                assert.equal(hand.status(), 1)
                assert.equal(text(hand.read()), "X")
                assert.deepEqual(hand.rules, ["stale-read"])
            })
        })
    })
}

describe("ST7066U interface width", () => {
    it("takes a byte as two pulses, high nibble first, on DB4–DB7 alone", () => {
        const hand = started().command(0x28)
        hand.pulse(RS | 0x4f)
        hand.shows("", "").pulse(RS | 0x1a)
        hand.shows("A", "")
    })

    it("answers in two pulses too, and leaves DB0–DB3 to their pull-ups", () => {
        const hand = started().command(0xc2, 0x28)
        assert.deepEqual([hand.pulse(RW), hand.pulse(RW)], [0x4f, 0x2f])
    })

    it("goes back to one pulse a byte", () => {
        const hand = started().narrow().command(0x38)
        hand.nibbles = false
        hand.write("A").shows("A", "")
    })
})
