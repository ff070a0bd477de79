import assert from "node:assert/strict"
import fc from "fast-check"
import { instructions } from "../../sim/index.js"
import { start } from "../support/display.js"

const DRAWN = { ą: "a", ć: "c", ę: "e", ł: "l", ń: "n", ś: "s", ź: "z", ž: "z", Ł: "L", Ś: "S", č: "c" }

/** The screen as a grid of characters, with none of the driver's logic. */
class Model {
    column = 0
    row = 0

    constructor(columns, rows) {
        Object.assign(this, { columns, rows })
        this.clear()
    }

    clear() {
        this.show("")
        this.setCursor(0, 0)
    }

    show(text, { align } = {}) {
        this.grid = Array.from({ length: this.rows }, (_, row) => {
            const line = (text.split("\n")[row] ?? "").slice(0, this.columns)
            const spare = this.columns - line.length
            return [
                ...(
                    " ".repeat(align === "right" ? spare : align === "center" ? spare >> 1 : 0) + line
                ).padEnd(this.columns),
            ]
        })
    }

    writeAt(column, row, text) {
        for (const [y, line] of text
            .split("\n")
            .slice(0, this.rows - row)
            .entries()) {
            const cut = [...line].slice(0, this.columns - column)
            this.grid[row + y].splice(column, cut.length, ...cut)
        }
    }

    setCursor(column, row) {
        Object.assign(this, { column, row })
    }

    print(text) {
        for (const character of text) {
            if (character === "\n" || this.column === this.columns) {
                if (this.row + 1 === this.rows)
                    this.grid = [...this.grid.slice(1), Array(this.columns).fill(" ")]
                this.setCursor(0, Math.min(this.row + 1, this.rows - 1))
            }
            if (character !== "\n") this.grid[this.row][this.column++] = character
        }
    }

    get lines() {
        const slotted = [...new Set(this.grid.flat().filter(character => DRAWN[character]))].slice(0, 8)
        return this.grid.map(row => row.map(c => (DRAWN[c] && !slotted.includes(c) ? DRAWN[c] : c)).join(""))
    }
}

const plain = fc.constantFrom(..."abcXYZ019  .°ä")
const character = fc.oneof(
    { arbitrary: plain, weight: 12 },
    { arbitrary: fc.constantFrom(...Object.keys(DRAWN)), weight: 4 },
    { arbitrary: fc.constant("\n"), weight: 1 },
)
const text = fc.oneof(
    fc.stringOf(character, { maxLength: 70, size: "max" }),
    fc.stringOf(fc.oneof(plain, plain, plain, fc.constant("\n")), { maxLength: 40, size: "max" }),
)
const call = fc.oneof(
    fc.tuple(fc.constant("show"), text),
    fc.tuple(fc.constant("show"), text, fc.record({ align: fc.constantFrom("left", "center", "right") })),
    fc.tuple(fc.constant("edit"), fc.array(fc.tuple(fc.nat(), fc.oneof(plain, character)), { maxLength: 3 })),
    fc.tuple(fc.constant("edit"), fc.array(fc.tuple(fc.nat(), plain), { maxLength: 2 })),
    fc.tuple(fc.constant("writeAt"), fc.nat(), fc.nat(), text),
    fc.tuple(fc.constant("setCursor"), fc.nat(), fc.nat()),
    fc.tuple(fc.constant("print"), text),
    fc.tuple(fc.constant("cursor"), fc.boolean()),
    fc.tuple(fc.constant("raw"), fc.constantFrom(0x01, 0x05, 0x18, 0x1c, 0x40, 0x85)),
    fc.tuple(fc.constantFrom("clear", "refresh")),
)

describe("random calls", () => {
    it("leave the glass as a simple model of the screen says, and break no rule", async () => {
        const modules = fc.constantFrom("8x1", "8x2", "16x1", "16x2", "16x3", "16x4", "20x4", "40x2", "40x4")
        const buses = fc.constantFrom("4bit", "8bit", "4bit-rw", "pcf8574")
        const property = fc.asyncProperty(
            modules,
            buses,
            fc.array(call, { maxLength: 25, size: "max" }),
            async (module, bus, calls) => {
                const { display, lcd } = await start(module, { bus })
                const model = new Model(lcd.columns, lcd.rows)
                let last = ""
                let cursor = false
                for (let [name, ...args] of calls) {
                    // The last text with a few characters replaced, as a clock or a gauge would show it.
                    if (name === "edit") {
                        const characters = [...last]
                        for (const [at, replacement] of args[0])
                            characters[at % (characters.length || 1)] = replacement
                        ;[name, args] = ["show", [characters.join("")]]
                    }
                    if (name === "show") last = args[0]
                    if (name === "writeAt" || name === "setCursor")
                        args = [args[0] % lcd.columns, args[1] % lcd.rows, args[2]]
                    if (name === "raw") {
                        await instructions(lcd).raw(args[0])
                        continue
                    }
                    if (name === "cursor") await lcd.setDisplay({ cursor: (cursor = args[0]) })
                    else if (name === "refresh") assert.equal(await lcd.refresh(), false)
                    else await Promise.all([lcd[name](...args), model[name](...args)])
                    const { glass } = display
                    assert.deepEqual(glass.lines, model.lines)
                    assert.equal(glass.cursor, cursor)
                    if (cursor)
                        assert.deepEqual(glass.cursorAt, {
                            column: Math.min(model.column, lcd.columns - 1),
                            row: model.row,
                        })
                }
                assert.deepEqual(display.violations, [])
            },
        )
        await fc.assert(property, { seed: 7066, numRuns: 300 })
    })

    it("take any string at all without an error, a clear or a broken rule", async () => {
        const { display, lcd, transfers } = await start("20x4")
        const anything = fc.oneof(
            fc.fullUnicodeString(),
            fc.string16bits(),
            fc.stringOf(fc.constantFrom(..."\x10\r\n\t\0a \u0301\u200d😀ガ"), { maxLength: 60, size: "max" }),
        )
        const property = fc.asyncProperty(anything, fc.boolean(), async (string, wrap) => {
            await lcd.show(string, { wrap })
            await lcd.print(string)
        })
        await fc.assert(property, { seed: 7036, numRuns: 500 })
        assert.ok(transfers.every(({ kind, value }) => kind === "write" || value >= 0x40))
        assert.deepEqual(display.violations, [])
    })
})
