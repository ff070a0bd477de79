import type { Controller } from "../controller/controller.js"
import { UNPLACED, type Bytes } from "../platform.js"
import { FALLBACK, type Alphabet, type Glass } from "./alphabet.js"
import { SLOTS } from "./cells.js"
import type { Frame } from "./frame.js"

/** With the 5x11 font, each letter also takes the memory of the next slot. */
const ODD_SLOTS = 0xaa

/** Which slots may be given away: the empty ones, also those that the glass does not show, or any. */
const EMPTY = 0
const HIDDEN = 1
const ANY = 2

/**
 * The chip's memory for drawn letters: eight slots, or four with the 5x11 font. The first letters in reading order get
 * them, whatever was shown before, and the rest show their fallback.
 * @devsWhenUsed
 */
export class Slots {
    /** Some letters have no slot, and so `giveCodes` is due whenever a letter comes or goes. */
    isCrowded: boolean = false
    private readonly alphabet: Alphabet
    /** The letter of each slot, under the slot's character code, or 0. */
    private readonly holders: number[] = []
    /** The letters that show their fallback for want of a slot, in reading order. */
    private standIns: number[] = []
    /** A bit for each slot that the frame needs as it is, or that does not exist. */
    private taken: number = 0

    constructor(
        private readonly controller: Controller,
        private readonly frame: Frame,
        private readonly glass: Glass,
    ) {
        this.alphabet = frame.alphabet
    }

    /** Gives every drawn letter of the frame a code: a slot that the glass does not show, or else its fallback. */
    async giveCodes(): Promise<void> {
        const { alphabet, frame } = this
        const { cells, size } = frame
        const codes = alphabet.codes
        for (const letter of this.standIns) alphabet.showAs(letter, UNPLACED)
        this.standIns = []
        // Should this turn fail, the next must look at the stand-ins again.
        this.isCrowded = true
        let room = SLOTS
        let taken = 0
        if (this.controller.glyphHeight() > 8) {
            room = SLOTS / 2
            taken = ODD_SLOTS
        }
        /** The slots of letters that come too late to keep them. */
        let lost = 0
        for (let at = 0; at < size; at++) {
            // A letter is met once: after that its slot is taken, or it shows a character of the ROM.
            if (codes[cells[at]] > UNPLACED) continue
            const letter = cells[at]
            const code = codes[letter]
            if (code < SLOTS) {
                if (taken & (1 << code)) continue
                if (room > 0) {
                    taken |= 1 << code
                    room--
                    continue
                }
                lost |= 1 << code
                this.forget(code)
                this.glass.resend(letter)
            }
            room--
            this.standIns.push(letter)
            alphabet.showAs(letter, alphabet.drawingOf(letter)[FALLBACK])
        }
        this.taken = taken
        // The letter of a hidden slot may come back.
        await this.seat(EMPTY, lost)
        await this.seat(HIDDEN, lost)
    }

    /** Once the frame is painted, the slots that it does not need are free. Returns whether a letter has got one. */
    async loadRest(): Promise<boolean> {
        const before = this.taken
        await this.seat(ANY, 0)
        this.isCrowded = this.standIns.length > 0
        return this.taken !== before
    }

    /** The slots from this one on have never been used. */
    firstUnused(): number {
        return this.holders.length
    }

    /** Whether the chip has the right dots for a slot, if the glass shows it. Otherwise it forgets them. */
    async verifySlot(slot: number): Promise<boolean> {
        const dots = this.shownDots(slot)
        return !dots || (await this.controller.holdsGlyph(slot, dots))
    }

    /** Sends a slot's dots again if the glass shows it, and otherwise forgets them. */
    async restoreSlot(slot: number): Promise<void> {
        const dots = this.shownDots(slot)
        if (dots) await this.controller.writeGlyph(slot, dots)
    }

    forget(slot: number): void {
        const holder = this.holders[slot]
        if (!holder) return
        this.alphabet.showAs(holder, UNPLACED)
        this.holders[slot] = 0
    }

    /** Gives slots to the first letters that have none, but not those that are taken or `barred`. */
    private async seat(kind: number, barred: number): Promise<void> {
        const { alphabet, holders, glass } = this
        barred |= this.taken
        for (let slot = 0, letter = this.standIns[0]; letter && slot < SLOTS; slot++) {
            if (barred & (1 << slot)) continue
            if (holders[slot]) {
                if (kind === EMPTY) continue
                if (kind === HIDDEN) if (glass.shows(holders[slot])) continue
            }
            this.forget(slot)
            await this.controller.writeGlyph(slot, alphabet.drawingOf(letter))
            holders[slot] = letter
            this.taken |= 1 << slot
            alphabet.showAs(letter, slot)
            glass.resend(letter)
            this.standIns = this.standIns.slice(1)
            letter = this.standIns[0]
        }
    }

    private shownDots(slot: number): Bytes | undefined {
        const holder = this.holders[slot]
        if (holder && this.glass.shows(holder)) return this.alphabet.drawingOf(holder)
        this.forget(slot)
        return undefined
    }
}
