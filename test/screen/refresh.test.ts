import assert from "node:assert/strict"
import fc from "fast-check"
import { instructions, startLcd } from "../../sim/index.js"
import { DONE, Refresh } from "../../src/screen/refresh.js"
import { assertShows, start } from "../support/display.js"

const BEFORE = "21.4°C Łó\nDoor shut"
const AFTER = "21.5°C €\nDoor open"

async function update(module, bus, fault, afterEdges) {
    const started = await start(module, { bus })
    const { display, lcd } = started
    await lcd.show(BEFORE)
    await lcd.setCursor(3, 0)
    await lcd.setDisplay({ cursor: true })
    let edges = 0
    display.panel.onEdge(() => edges++)
    if (fault) display.inject(fault, afterEdges)
    await lcd.show(AFTER)
    return { ...started, edges }
}

describe("the fault campaign", () => {
    const codes = fc.sample(fc.integer({ min: 0, max: 255 }), { seed: 44780, numRuns: 1000 })
    const lines = ["DB4", "DB5", "DB6", "DB7", "RS"]
    const faultsAt = edge => [
        { kind: "stray-pulse" },
        { kind: "lost-pulse" },
        { kind: "flipped-bit", line: lines[codes[edge] % lines.length] },
        { kind: "stray-instruction", code: codes[edge] >> (edge % 8) },
        { kind: "reset" },
    ]

    for (const [module, bus, cases] of [
        ["16x2", "4bit", 930],
        ["16x2", "8bit", 660],
        ["16x2", "4bit-rw", 930],
        ["16x2", "pcf8574", 510],
        ["C81D-FTW-LW65", "4bit", 700],
        ["40x4", "4bit", 1350],
    ]) {
        it(`${module}, ${bus}: one refresh mends each passing fault at each edge of an update (${cases} cases)`, async () => {
            const healthy = await update(module, bus)
            const expected = healthy.display.glass
            let tried = 0
            let garbled = 0
            for (let edge = 0; edge < healthy.edges; edge++) {
                for (const fault of faultsAt(edge)) {
                    const { display, lcd } = await update(module, bus, fault, edge)
                    // A lost pulse or flipped bit that found no pulse left in the update must not strike the refresh.
                    display.repair()
                    if (JSON.stringify(display.glass) !== JSON.stringify(expected)) garbled++
                    await lcd.refresh()
                    assert.deepEqual(display.glass, expected, `${JSON.stringify(fault)} at edge ${edge}`)
                    tried++
                }
            }
            assert.equal(tried, cases)
            assert.ok(garbled > tried / 2, `only ${garbled} faults showed`)
        })
    }

    it("one refresh mends every stray instruction, in either nibble phase", async () => {
        for (const module of ["16x2", "16x3"]) {
            const { display, lcd } = await update(module, "4bit")
            const expected = display.glass
            for (let code = 0; code < 512; code++) {
                display.inject({ kind: "stray-instruction", code: code & 0xff })
                if (code > 0xff) display.inject({ kind: "stray-pulse" })
                await lcd.refresh()
                assert.deepEqual(display.glass, expected, `instruction ${code}`)
            }
        }
    })
})

describe("refresh", () => {
    for (const [module, bus] of [
        ["20x4", "4bit"],
        ["20x4", "8bit"],
        ["16x2", "pcf8574"],
        ["16x3", "4bit"],
        ["16x3", "spi"],
    ]) {
        it(`never changes a dot of a healthy ${module} on ${bus}`, async () => {
            const { display, lcd, transfers } = await start(module, { bus })
            await lcd.show(AFTER)
            const { dots } = display.glass
            display.onTransfer(() => assert.deepEqual(display.glass.dots, dots))
            transfers.length = 0
            assert.equal(await lcd.refresh(), false)
            assert.ok(transfers.length > 32)
            assert.deepEqual(display.violations, [])
        })
    }

    it("does not repeat unless asked to", async () => {
        const { display, transfers } = await start()
        await display.advance(60000)
        assert.deepEqual(transfers, [])
    })

    it("repeats on a timer, through an unplugging", async () => {
        const { display, lcd } = await start("16x2", { bus: "pcf8574" })
        await lcd.refresh({ everyMs: 1000 })
        await lcd.show("kept €")
        display.inject({ kind: "unplugged" })
        await display.advance(2500)
        display.repair()
        assert.equal(display.glass.displayOn, false)
        await display.advance(1500)
        assertShows(display, ["kept €"])
    })

    for (const [module, bus] of [
        ["20x4", "4bit"],
        ["16x2", "8bit"],
        ["40x4", "4bit"],
        ["16x2", "74hc595"],
        ["16x3", "4bit"],
        ["WS0010-16x2", "4bit"],
    ]) {
        it(`lets a ${module} on ${bus} be updated between any two steps, and still mends it`, async () => {
            for (const kind of [undefined, "reset", "stray-pulse"]) {
                const { display, lcd } = await start(module, { bus })
                const refresh = new Refresh(lcd.controller, lcd.painter)
                if (kind) display.inject({ kind })
                // Each update goes on from where the last one left the address counter.
                let text = ""
                for (let ms = 0; ms !== DONE;) {
                    await display.advance(ms)
                    ms = await refresh.advance()
                    await lcd.show((text += text.length % 10))
                    if (!kind) assertShows(display, [text])
                }
                assert.equal(display.lines.join("").trimEnd(), text, kind)
                assert.ok(display.glass.displayOn)
            }
        })
    }

    it("with R/W wired, sets the modes that reading back cannot check", async () => {
        const { display, lcd } = await start("16x2", { bus: "4bit-rw" })
        await lcd.show("one\ntwo")
        const { dots } = display.glass
        for (const code of [0x20, 0x08, 0x18]) {
            display.inject({ kind: "stray-instruction", code })
            assert.notDeepEqual(display.glass.dots, dots)
            assert.equal(await lcd.refresh(), false)
            assert.deepEqual(display.glass.dots, dots)
        }
    })

    it("with R/W wired, finds corruption of text, glyphs or phase, and says so", async () => {
        let repairs = 0
        const { display, lcd } = await start("16x2", { bus: "4bit-rw" })
        const options = { onRepair: () => void repairs++ }
        await lcd.show("5 €")
        const { core } = display.panel.chips[0]
        const harms = [
            () => (core.ddram[0x4f] ^= 1),
            () => (core.cgram[display.glass.codes[0][2] * 8 + 3] ^= 4),
            () => display.inject({ kind: "stray-pulse" }),
            () => display.inject({ kind: "reset" }),
        ]
        for (const harm of harms) {
            harm()
            assert.deepEqual([await lcd.refresh(options), await lcd.refresh(options)], [true, false])
            assert.deepEqual(
                display.lines.map(line => line.trim()),
                ["5 €", ""],
            )
        }
        assert.equal(repairs, harms.length)
    })

    it("with R/W wired, says when a repair does not hold", async () => {
        const { display, lcd } = await start("16x2", { bus: "8bit-rw" })
        await lcd.show("AAAA")
        display.inject({ kind: "stuck", line: "DB0", level: 0 })
        await assert.rejects(lcd.refresh(), /self-test/)
        display.repair()
        await lcd.refresh()
        assert.equal(display.lines[0].trim(), "AAAA")
    })
})

describe("failures seen in the field", () => {
    const trimmed = display => display.lines.map(line => line.trimEnd())

    it("garbage near a relay: a stray pulse is healed without a power cycle", async () => {
        const { display, lcd } = await start()
        display.inject({ kind: "stray-pulse" })
        await lcd.show("relay €")
        assert.notEqual(trimmed(display)[0], "relay €")
        await lcd.refresh()
        assert.deepEqual(trimmed(display), ["relay €", ""])
    })

    it("blank after a surge: a chip that reset itself is brought back", async () => {
        const { display, lcd } = await start()
        await lcd.show("one\ntwo")
        display.inject({ kind: "reset" })
        assert.equal(display.glass.displayOn, false)
        await lcd.refresh()
        assertShows(display, ["one", "two"])
    })

    it("scrambled after every second restart: a restart at any edge is survived", async () => {
        for (let edge = 1; edge < 30; edge++) {
            const { display, lcd } = await start()
            let edges = 0
            const stop = display.panel.onEdge(() => assert.ok(++edges < edge, "restart"))
            await assert.rejects(lcd.show("interrupted"), /restart/)
            stop()
            await (await startLcd(display.module, display.bus())).show("restarted")
            assert.deepEqual(trimmed(display), ["restarted", ""])
        }
    })

    it("first character lost after a clear: the wait suits the slowest oscillator", async () => {
        for (let phaseMs = 0; phaseMs < 5; phaseMs += 0.3) {
            const { display, lcd } = await start("16x2", { oscillatorKHz: 190 })
            // Work that DeviceScript's clock has not seen yet.
            display.ports.board.clock.nowNs += Math.round(phaseMs * 1e6)
            await instructions(lcd).clear()
            await instructions(lcd).write([0x41])
            assertShows(display, ["A"])
        }
    })

    it("works until optimised: nothing rests on slow pins", async () => {
        const { display, lcd } = await start("16x2", { pinNs: 1 })
        await lcd.show("fast")
        assertShows(display, ["fast"])
    })

    it("random characters after hours: two writers never overlap", async () => {
        const { display, lcd } = await start()
        const writer = async row => {
            for (let n = 0; n <= 200; n++) await lcd.writeAt(0, row, `row ${row}: ${n}`)
        }
        await Promise.all([writer(0), writer(1)])
        assertShows(display, ["row 0: 200", "row 1: 200"])
    })

    it("nothing prints after defining a glyph: the counter is brought out of CGRAM", async () => {
        const { display, lcd } = await start()
        await lcd.print("€")
        await instructions(lcd).setCgramAddress(0)
        await lcd.print("after")
        assertShows(display, ["€after"])
    })

    it("half of a 16x1 dead, rows of a 16x4 indented: each size has its own addresses", async () => {
        for (const [module, ...lines] of [
            ["16x1", "0123456789abcdef"],
            ["16x1-linear", "0123456789abcdef"],
            ["16x4", "a", "b", "c", "d"],
        ]) {
            const { display, lcd } = await start(module)
            await lcd.show(lines.join("\n"))
            assertShows(display, lines)
        }
    })

    it("ä, ° or \\ show as something else: text is mapped, never sent raw", async () => {
        const { display, lcd } = await start()
        await lcd.show("ä°\\")
        assert.deepEqual(display.glass.codes[0].slice(0, 2), [0xe1, 0xdf])
        assert.deepEqual(display.glass.dots[0][2], [0, 16, 8, 4, 2, 1, 0, 0])
    })
})
