import assert from "node:assert/strict"
import { assertShows, start } from "../support/display.js"

describe("traffic", () => {
    async function cost(from, to, module = "16x2") {
        const { display, lcd, transfers } = await start(module)
        await lcd.show(from)
        transfers.length = 0
        await lcd.show(to)
        assertShows(display, to.normalize().split("\n"))
        return transfers.length
    }

    it("is nothing for the same frame", async () => {
        assert.equal(await cost("21.5°C €\nsame", "21.5°C €\nsame"), 0)
        assert.equal(await cost("é\nsame", "e\u0301  \nsame"), 0)
    })

    it("is at most two transfers for one cell, wherever it is", async () => {
        for (const [module, columns, rows] of [
            ["16x1", 16, 1],
            ["20x4", 20, 4],
            ["40x4", 40, 4],
        ]) {
            for (let cell = 0; cell < columns * rows; cell += 7) {
                const text = at =>
                    Array.from({ length: columns * rows }, (_, i) => (i === at ? "#" : ".")).join("")
                const lines = at =>
                    text(at)
                        .match(new RegExp(`.{${columns}}`, "g"))
                        .join("\n")
                assert.ok((await cost(lines(-1), lines(cell), module)) <= 2)
            }
        }
    })

    it("runs on through a gap of one, and re-addresses over a longer one", async () => {
        assert.equal(await cost("..........", ".a.b......"), 4)
        assert.equal(await cost("..........", ".a..b....."), 4)
        assert.equal(await cost("..........", ".a.......b"), 4)
    })

    it("sends no address when the counter is there already", async () => {
        assert.equal(await cost("ab", "abc"), 1)
    })

    it("never clears the screen", async () => {
        const { lcd, transfers } = await start()
        await lcd.show("full of text and\nmore of the same")
        await lcd.clear()
        await lcd.refresh()
        assert.ok(!transfers.some(({ kind, value }) => kind === "instruction" && value === 1))
    })

    for (const module of ["16x2", "16x1", "40x4"]) {
        it(`never shows the cursor of a ${module} anywhere but at its place`, async () => {
            const { display, lcd } = await start(module, { bus: "4bit-rw" })
            const place = { column: 12, row: lcd.rows - 1 }
            await lcd.setCursor(place.column, place.row)
            await lcd.setDisplay({ cursor: true, blink: true })
            display.onTransfer(() => display.glass.cursor && assert.deepEqual(display.glass.cursorAt, place))
            for (const text of ["abc\ndef\nghi\njkl", "Łódź", "Łódź!"]) await lcd.show(text)
            await lcd.refresh()
            assert.ok(display.glass.cursor && display.glass.blink)
            assert.deepEqual(display.violations, [])
        })
    }

    it("shows one cursor on a 40x4, on the chip that it moves to", async () => {
        const { display, lcd } = await start("40x4")
        await lcd.setDisplay({ cursor: true })
        for (const row of [0, 3, 1]) {
            await lcd.setCursor(5, row)
            const underlined = display.glass.dots.flatMap((cells, y) =>
                cells.flatMap((dots, x) => (dots[7] ? [[x, y]] : [])),
            )
            assert.deepEqual(underlined, [[5, row]])
        }
    })
})

describe("concurrent calls", () => {
    it("never interleave, and take effect in order", async () => {
        const { display, lcd } = await start("16x2", { pinNs: 500 })
        await Promise.all([
            lcd.show("first frame here\nŁódź"),
            lcd.refresh(),
            lcd.show("second\nframe"),
            lcd.writeAt(8, 1, "€"),
            lcd.print("S"),
        ])
        assertShows(display, ["Second", "frame   €"])
    })

    it("go on after one of them fails on the bus", async () => {
        const { display, lcd } = await start("16x2", { bus: "pcf8574" })
        display.inject({ kind: "unplugged" })
        const results = await Promise.allSettled([lcd.show("a"), lcd.show("b")])
        assert.deepEqual(
            results.map(result => result.status),
            ["rejected", "rejected"],
        )
        display.repair()
        await lcd.show("c")
        assertShows(display, ["c"])
    })
})
