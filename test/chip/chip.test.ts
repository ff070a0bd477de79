import assert from "node:assert/strict"
import { inspect } from "node:util"
import { findModule } from "../../sim/catalogue.js"
import { Panel } from "../../sim/chip/panel.js"
import { E, E2, RS, RW } from "../../sim/chip/signals.js"
import { EIGHT_WIRES, FOUR_WIRES, Hand, isLit, MS, started, US } from "../support/hand.js"

describe("power-on reset", () => {
    it("reads busy for 40 ms", () => {
        const hand = new Hand()
        hand.now = 39 * MS
        assert.equal(hand.status(), 0x80)
        assert.equal(hand.wait(MS).status(), 0)
    })

    it("leaves a cleared chip with 8 bits, one line, 5x8, all off, incrementing without a shift", () => {
        const hand = started("8x2").write("old").narrow().command(0x24, 0x0f, 0x05)
        hand.inject({ kind: "reset" }).wait(40 * MS).nibbles = false
        const { displayOn, cursor, blink } = hand.shows("", "").glass
        assert.deepEqual([displayOn, cursor, blink, hand.core.tallFont], [false, false, false, false])
        hand.write("ab").command(0xc0).write("c").shows("ab", "")
    })

    it("leaves CGRAM holding something other than blanks", () => {
        assert.ok(isLit(started().write([0]).glass))
    })

    it("reaches 4-bit mode with one nibble", () => {
        const hand = new Hand("16x2", { wired: FOUR_WIRES }).narrow()
        hand.command(0x28, 0x28, 0x0f, 0x01, 0x06).write("ok").shows("ok", "")
    })
})

describe("the busy flag", () => {
    it("does not clear while E is held high", () => {
        const hand = started()
        hand.pulse(0x01)
        hand.wait(100 * US)
            .raise(RW)
            .wait(US)
            .raise(E)
        assert.equal(hand.panel.sample(hand.wait(10 * MS).now), 0x80)
        assert.equal(hand.lower(E).status(), 0)
    })
})

describe("where the datasheets are silent", () => {
    for (const [module, from, to] of [
        ["16x2", 0x27, 0x40],
        ["16x2", 0x67, 0x00],
        ["8x1", 0x4f, 0x00],
    ]) {
        it(`the address counter of a ${module} steps from ${from} to ${to}, and back`, () => {
            const hand = started(module).command(0x80 | from)
            assert.equal(hand.write("a").status(), to)
            assert.equal(hand.command(0x04).write("b").status(), from)
            assert.deepEqual(hand.rules, [])
        })
    }

    it("CGRAM wraps at 64, either way", () => {
        const hand = started().command(0x7f)
        assert.equal(hand.write([1]).status(), 0)
        assert.equal(hand.command(0x04).write([2]).status(), 63)
    })

    it("address 0x28 in two-line mode lands on the second line, with a warning", () => {
        const hand = started().command(0xa8).write("a")
        assert.deepEqual([hand.lines, hand.rules], [["", "a"], ["address"]])
        assert.ok(!hand.panel.log.hasErrors)
    })

    it("another address in the gap shows nothing, with a warning", () => {
        const hand = started().command(0xb0).write("a")
        assert.deepEqual([hand.lines, hand.rules], [["", ""], ["address"]])
    })

    for (const width of [8, 4]) {
        it(`a write while busy is reported once and dropped whole, on ${width} lines`, () => {
            const hand = width === 4 ? started().narrow() : started()
            hand.transfer(RS, 0x61)
            hand.write("bc")
            assert.deepEqual([hand.lines[0], hand.rules], ["ac", ["busy"]])
            assert.equal(hand.transfers.at(-2).dropped, true)
        })
    }

    it("a change of RS or R/W between two nibbles warns, and the link stays out of step", () => {
        for (const control of [0, RS | RW]) {
            const hand = started().narrow()
            hand.pulse(control | 0x40)
            for (const nibble of [0x10, 0x40, 0x20, 0x40]) hand.wait(100 * US).pulse(RS | nibble)
            assert.deepEqual([hand.lines[0], hand.rules], ["AB", ["nibble-phase"]])
            hand.wait(100 * US).pulse(RS | 0x30)
            assert.equal(hand.lines[0], "ABC")
        }
    })
})

describe("the glass", () => {
    for (const [module, addresses] of [
        ["8x2", [0x00, 0x40]],
        ["40x2", [0x00, 0x40]],
        ["16x4", [0x00, 0x40, 0x10, 0x50]],
        ["20x4", [0x00, 0x40, 0x14, 0x54]],
    ]) {
        it(`of a ${module} starts its rows at ${addresses.join(", ")}`, () => {
            const hand = started(module)
            addresses.forEach((address, row) => hand.command(0x80 | address).write(`r${row}`))
            hand.shows(...addresses.map((_, row) => `r${row}`))
        })
    }

    it("of most 16x1 modules has its right half on the second line", () => {
        started("16x1").write("abcdefghij").command(0xc0).write("XY").shows("abcdefghXY")
        started("16x1-linear").write("abcdefghij").shows("abcdefghij")
    })

    it("of a 40x4 has a chip for each pair of rows", () => {
        const hand = started("40x4", { wired: EIGHT_WIRES | E2 }).write("top")
        hand.enable = E2
        hand.command(0x38, 0x0e, 0xc0).write("end").shows("top", "", "", "end")
        assert.deepEqual(hand.glass.cursorAt, { column: 3, row: 3 })
    })
})

describe("a long run", () => {
    it("counts every violation, but keeps only the first hundred and the worst", () => {
        const hand = started()
        for (let i = 0; i < 20000; i++)
            hand.wait(2 * US)
                .raise(E)
                .wait(i === 15000 ? 1 : 100)
                .lower(E)
        const { kept, tallies } = hand.panel.log
        assert.deepEqual([tallies.get("tw").count, tallies.get("tw").worst.measuredNs], [20000, 1])
        assert.equal(hand.rules.filter(rule => rule === "tw").length, 100)
        assert.equal(kept.length, 100 * tallies.size)
    })

    it("does not make the module's state grow, whatever its pins do", () => {
        const panel = new Panel(findModule("16x2")(), { wired: EIGHT_WIRES })
        let now = 40 * MS
        let seed = 1
        const sizeAfter = edges => {
            for (let i = 0; i < edges; i++) {
                seed = (seed * 48271) % 0x7fffffff
                panel.drive((now += seed % 7 ? seed % 11 : 100 * US), seed >> 8)
            }
            return inspect(panel, { depth: null, maxArrayLength: null }).length
        }
        const size = sizeAfter(50000)
        assert.ok(sizeAfter(100000) < 1.2 * size)
    })
})
