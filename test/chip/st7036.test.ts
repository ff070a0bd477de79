import assert from "node:assert/strict"
import { CSB, RESET } from "../../sim/chip/signals.js"
import { st7036Module } from "../../sim/index.js"
import { EIGHT_WIRES, FOUR_WIRES, Hand, isLit, MS } from "../support/hand.js"

/** A module with its booster, follower and display on, in table 0. */
function powered(size = "16x2", options = {}) {
    const table0 = size === "8x1" ? 0x30 : 0x38
    const hand = new Hand(st7036Module(size), options).command(table0 | 1, 0x14, 0x55, 0x6d, 0x78)
    return hand.wait(200 * MS).command(table0, 0x0c)
}

const doubled = (rows, from) => rows.slice(from, from + 4).flatMap(row => [row, row])

describe("the ST7036, by hand", () => {
    describe("instruction tables", () => {
        it("has shifts and CGRAM addresses in table 0", () => {
            const hand = powered().write("ab").command(0x18).shows("b", "")
            assert.equal(hand.command(0x55).status(), 0x15)
        })

        it("has the bias, power, follower and contrast in their place in table 1", () => {
            const { core } = powered()
                .write("ab")
                .command(0x39, 0x1c, 0x5a, 0x63, 0x79)
                .write("c")
                .shows("abc", "")
            const { quarterBias, icons, booster, follower, ratio, contrast } = core
            assert.deepEqual(
                [quarterBias, icons, booster, follower, ratio, contrast],
                [true, true, false, false, 3, 0x29],
            )
        })

        it("sends data to the icon RAM after an icon address, until another address is set", () => {
            const hand = powered().command(0x39, 0x4f).write([1, 2]).shows("", "")
            assert.deepEqual([hand.core.iconRam[15], hand.core.iconRam[0]], [1, 2])
            hand.command(0x80).write("a").shows("a", "")
        })

        it("does nothing but warn for what tables 2 and 3 reserve", () => {
            const hand = powered().write("a").command(0x3a, 0x40, 0x60, 0x3b, 0x18, 0x70).write("b")
            assert.deepEqual([hand.lines[0], hand.core.contrast, isLit(hand.glass)], ["ab", 0x18, true])
            assert.deepEqual(hand.rules, Array(4).fill("reserved"))
        })

        it("has the other instructions in every table", () => {
            for (const table of [0, 1, 2, 3])
                powered()
                    .write("old")
                    .command(0x38 | table, 0x01, 0x04, 0xc1)
                    .write("ab")
                    .shows("", "ba")
        })

        it("gets the wake-up nibbles as 0x3F and 0x2F on four lines", () => {
            const hand = new Hand("ST7036-16x2", { wired: FOUR_WIRES }).command(0x30).narrow()
            assert.deepEqual([hand.transfers.map(({ value }) => value), hand.core.table], [[0x3f, 0x2f], 3])
        })
    })

    describe("LCD supply", () => {
        const litWith = (volts, ...codes) =>
            isLit(new Hand(st7036Module("8x1", volts)).command(0x31, ...codes, 0x30, 0x0c).write("a").glass)

        it("leaves the glass blank until the follower is on", () => {
            assert.deepEqual(
                [litWith(3.3), litWith(3.3, 0x55), litWith(3.3, 0x55, 0x6d)],
                [false, false, true],
            )
        })

        it("needs the booster at 3.3 V, and not at 5 V", () => {
            assert.deepEqual([litWith(3.3, 0x6d), litWith(5, 0x6a)], [false, true])
        })

        it("makes V0 from the follower's ratio, the supply and the contrast", () => {
            const hand = powered().command(0x39, 0x54, 0x74)
            for (const [rab, ratio] of [1, 1.25, 1.5, 1.8, 2, 2.5, 3, 3.75].entries())
                assert.ok(Math.abs(hand.command(0x68 | rab).core.driveVolts - ratio * 3.3 * 0.4) < 1e-9)
        })

        it("takes the contrast's six bits from two instructions", () => {
            const hand = powered().command(0x39)
            assert.deepEqual(
                [hand.command(0x54, 0x70).glass.contrast, hand.command(0x57, 0x7f).glass.contrast],
                [0, 1],
            )
        })
    })

    describe("glass", () => {
        it("shows ROM characters at codes 8–15, not the glyphs", () => {
            const { dots } = powered().command(0x40).write(Array(8).fill(1)).command(0x80).write([0, 8]).glass
            assert.deepEqual(dots[0][0], Array(8).fill(1))
            assert.notDeepEqual(dots[0][1], dots[0][0])
        })

        it("draws one line over two in double height, which needs one-line mode", () => {
            const hand = powered().write("R").command(0xc0).write("x")
            const letter = hand.glass.dots[0][0]
            const { dots } = hand.command(0x34).glass
            assert.deepEqual([dots[0][0], dots[1][0]], [doubled(letter, 0), doubled(letter, 4)])
            hand.command(0x3c).shows("R", "x")
        })

        it("has three lines at 00, 10 and 20, and the address runs through them", () => {
            const hand = powered("16x3").command(0x90).write("b").command(0xa0).write("c").shows("", "b", "c")
            hand.command(0xaf).write("za").shows("a", "b", "c              z")
            assert.deepEqual(hand.command(0xb0).rules, ["address"])
        })

        it("doubles the top or the bottom two of three lines", () => {
            const hand = powered("16x3").write("a").command(0x90).write("b")
            hand.command(0x3e, 0x18).shows("a", "a", "b").command(0x10).shows("a", "b", "b")
        })
    })

    describe("RESET and CSB", () => {
        const wired = EIGHT_WIRES | RESET | CSB

        it("resets everything, follower included, and is deaf while RESET is low", () => {
            const hand = powered("16x2", { wired })
                .write("a")
                .command(0x39)
                .lower(RESET)
                .wait(50 * MS)
                .write("b")
            hand.raise(RESET)
                .wait(40 * MS)
                .command(0x0c)
                .write("c")
                .shows("c", "")
            assert.deepEqual([hand.core.table, isLit(hand.glass)], [0, false])
        })

        it("needs its 40 ms again after RESET", () => {
            const hand = powered("16x2", { wired })
                .lower(RESET)
                .wait(MS)
                .raise(RESET)
                .wait(39 * MS)
            assert.deepEqual(hand.command(0x00).rules, ["power-up"])
        })

        it("neither listens nor answers while CSB is high", () => {
            const hand = powered("16x2", { wired }).raise(CSB).write("a")
            assert.equal(hand.status(), undefined)
            hand.lower(CSB).write("b").shows("b", "")
        })
    })
})
