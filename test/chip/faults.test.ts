import assert from "node:assert/strict"
import { E, RS } from "../../sim/chip/signals.js"
import { isLit, MS, started, US } from "../support/hand.js"

describe("a fault", () => {
    it("stray-pulse repeats a write on 8 lines", () => {
        started().write("a").inject({ kind: "stray-pulse" }).shows("aa", "")
    })

    it("stray-pulse puts 4 lines out of step", () => {
        const hand = started().narrow().write("f").inject({ kind: "stray-pulse" })
        for (const nibble of [0x10, 0x60, 0x20]) hand.wait(100 * US).pulse(RS | nibble)
        hand.shows("fab", "")
    })

    it("lost-pulse swallows the next pulse only", () => {
        started().inject({ kind: "lost-pulse" }).write("abc").shows("bc", "")
    })

    it("flipped-bit spoils the next transfer only", () => {
        started().inject({ kind: "flipped-bit", line: "DB5" }).write("ab").shows("Ab", "")
        started().inject({ kind: "flipped-bit", line: "RS" }).command(0x61).shows("a", "")
    })

    it("stray-instruction runs, and keeps the chip busy", () => {
        const hand = started().write("a").inject({ kind: "stray-instruction", code: 0x01 }).write("b")
        assert.deepEqual([hand.lines, hand.rules], [["", ""], ["busy"]])
    })

    it("reset blanks the glass and returns to 8-bit mode", () => {
        const hand = started().narrow().write("a").inject({ kind: "reset" }).shows("", "")
        assert.deepEqual([hand.glass.displayOn, hand.core.eightBit], [false, true])
    })

    it("slow-oscillator loses the first character after a clear and a wait of 2 ms", () => {
        const afterClear = hand => {
            hand.pulse(0x01)
            return hand
                .wait(2 * MS)
                .write("ab")
                .wait(MS).lines[0]
        }
        const hand = started().inject({ kind: "slow-oscillator", kHz: 200 })
        assert.equal(afterClear(hand), "b")
        hand.panel.repair(hand.now)
        assert.equal(afterClear(hand), "ab")
    })

    for (const [fault, spoilt] of [
        [{ kind: "stuck", line: "DB0", level: 0 }, "`bb"],
        [{ kind: "stuck", line: "DB0", level: 1 }, "acc"],
        [{ kind: "open", line: "DB1" }, "cbc"],
        [{ kind: "short", lines: ["DB0", "DB1"] }, "``c"],
    ]) {
        it(`${Object.values(fault).join(" ")} spoils writes and reads until it is repaired`, () => {
            const hand = started().write("abc").command(0x80).inject(fault)
            assert.equal(String.fromCharCode(...hand.read(3)), spoilt)
            hand.write("abc").shows(`abc${spoilt}`, "").panel.repair(hand.now)
            hand.write("abc").shows(`abc${spoilt}abc`, "")
        })
    }

    it("short of a data line to RS lets the data through while RS is high", () => {
        const hand = started()
            .write("a")
            .command(0x80)
            .inject({ kind: "short", lines: ["DB0", "RS"] })
        hand.panel.drive(hand.now, 0x3ff, 0, 0xff)
        hand.panel.drive(hand.wait(US).now, 0x3ff | E, 0, 0xff)
        assert.equal(hand.panel.sample(hand.now + US), 0x61)
    })

    it("open E leaves the chip deaf, and open RS makes everything data", () => {
        started().inject({ kind: "open", line: "E" }).write("a").shows("", "")
        started().inject({ kind: "open", line: "RS" }).command(0x61).shows("a", "")
    })

    it("unplugged is dark and silent, and comes back as from power-up", () => {
        const hand = started().write("a").raise(E).wait(US).inject({ kind: "unplugged" }).lower(E).write("b")
        assert.deepEqual([hand.status(), isLit(hand.glass), hand.glass.backlight.red], [undefined, false, 0])
        hand.set(0x3ff, 0).panel.repair(hand.now)
        hand.wait(40 * MS)
            .command(0x38, 0x0c)
            .write("c")
            .shows("c", "")
    })

    for (const [fault, message] of [
        [{ kind: "melted" }, /unknown fault .*melted.*use stray-pulse/],
        [{ kind: "open", line: "D9" }, /unknown line "D9"; use one of RS/],
        [{ kind: "stuck", line: "E" }, /level 0 or 1/],
        [{ kind: "short", lines: ["E", "E"] }, /two different lines/],
        [{ kind: "slow-oscillator", kHz: 0 }, /above 0 kHz/],
    ]) {
        it(`${JSON.stringify(fault)} is refused, and changes nothing`, () => {
            const hand = started()
            assert.throws(() => hand.inject(fault), message)
            hand.write("a").shows("a", "")
        })
    }
})
