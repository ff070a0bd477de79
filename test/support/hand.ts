import assert from "node:assert/strict"
import { findModule } from "../../sim/catalogue.js"
import { Panel } from "../../sim/chip/panel.js"
import { DATA, E, RESET, RS, RW } from "../../sim/chip/signals.js"
import { readGlass } from "../../sim/glass/glass.js"

export const US = 1e3
export const MS = 1e6
export const EIGHT_WIRES = DATA | RS | RW | E
export const FOUR_WIRES = EIGHT_WIRES & ~0x0f

/** Moves a module's pins one by one, with none of the driver's code. It starts once power-up is over. */
export class Hand {
    now = 40 * MS
    levels = RESET
    enable = E
    /** Whether a byte goes as two nibbles. */
    nibbles = false
    transfers = []
    panel

    constructor(module = "16x2", options = {}) {
        const spec = (typeof module === "string" ? findModule(module) : module)()
        this.panel = new Panel(spec, { wired: EIGHT_WIRES, ...options })
        this.panel.onTransfer(transfer => this.transfers.push(transfer))
    }

    get core() {
        return this.panel.chips[0].core
    }

    get glass() {
        return readGlass(this.panel)
    }

    get lines() {
        return trimmed(this.panel)
    }

    get rules() {
        return brokenRules(this.panel)
    }

    wait(ns) {
        this.now += ns
        return this
    }

    /** Gives the lines in `mask` their levels at this instant. The data lines are let go while R/W is high. */
    set(mask, levels) {
        this.levels = (this.levels & ~mask) | (levels & mask)
        this.panel.drive(this.now, this.levels, 0, this.levels & RW ? DATA : 0)
        return this
    }

    raise(lines) {
        return this.set(lines, lines)
    }

    lower(lines) {
        return this.set(lines, 0)
    }

    /** One slow pulse. E rises 1 µs from now and falls at the new `now`. Returns what the module drove. */
    pulse(levels) {
        this.wait(US / 2).set(DATA | RS | RW, levels)
        this.wait(US / 2).raise(this.enable)
        const read = this.wait(US).panel.sample(this.now)
        this.lower(this.enable)
        return read
    }

    /** One byte, with no wait after it. */
    transfer(control, byte = 0) {
        if (!this.nibbles) return this.pulse(control | byte)
        const high = this.pulse(control | (byte & 0xf0))
        return (high & 0xf0) | (this.pulse(control | ((byte << 4) & 0xf0)) >> 4)
    }

    command(...codes) {
        for (const code of codes) {
            this.transfer(0, code)
            this.wait(3 * MS)
        }
        return this
    }

    write(data) {
        for (const byte of Buffer.from(data)) {
            this.transfer(RS, byte)
            this.wait(100 * US)
        }
        return this
    }

    read(count = 1) {
        return Array.from({ length: count }, () => {
            const byte = this.transfer(RS | RW)
            this.wait(100 * US)
            return byte
        })
    }

    status() {
        return this.transfer(RW)
    }

    /** Goes from 8-bit to 4-bit mode. */
    narrow() {
        this.command(0x20).nibbles = true
        return this
    }

    inject(fault) {
        this.panel.inject(this.now, fault)
        return this
    }

    /** Asserts the text of the rows, less trailing spaces, and that no rule was broken. */
    shows(...lines) {
        assert.deepEqual(this.lines, lines)
        assert.deepEqual(this.panel.log.kept, [])
        return this
    }
}

/** A module in 8-bit mode with its display on, in two-line mode if it has several rows. */
export function started(module = "16x2", options = {}) {
    const hand = new Hand(module, options)
    return hand.command(hand.panel.spec.rows > 1 || hand.panel.spec.halved ? 0x38 : 0x30, 0x0c)
}

export function trimmed(panel) {
    return readGlass(panel).lines.map(line => line.trimEnd())
}

export function brokenRules(panel) {
    return panel.log.kept.map(violation => violation.rule)
}

export function isLit(glass) {
    return glass.dots.flat(2).some(Boolean)
}
