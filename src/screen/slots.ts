import type { Controller } from "../controller/controller.js"
import { UNPLACED, type Bytes } from "../platform.js"
import { FALLBACK, type Alphabet } from "./alphabet.js"
import { SLOTS } from "./cells.js"
import type { Frame } from "./frame.js"

/** With the 5x11 font, each letter also takes the memory of the next slot. */
const ODD_SLOTS = 0xaa

/** What the slots need to know of the glass. */
export interface Glass {
    shows(letter: number): boolean
    /** The letter has another code now, so its cells must be sent again. */
    resend(letter: number): void
}

/**
 * The chip's memory for drawn letters: eight slots, or four with the 5x11 font. The first letters in reading order get
 * them, whatever was shown before, and the rest show their fallback.
 * @devsWhenUsed
 */
export class Slots {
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
        const { alphabet, holders } = this
        const { cells, size } = this.frame
        const codes = alphabet.codes
        for (const letter of this.standIns) alphabet.showAs(letter, UNPLACED)
        this.standIns = []
        const isTall = this.controller.glyphHeight() > 8
        let room = isTall ? SLOTS / 2 : SLOTS
        let taken = isTall ? ODD_SLOTS : 0
        let shown = 0
        for (let at = 0; at < size; at++) {
            const code = codes[cells[at]]
            if (code > UNPLACED || taken & (1 << code)) continue
            if (room-- > 0 && code < SLOTS) taken |= 1 << code
            else shown |= this.standIn(cells[at], code)
        }
        this.taken = taken
        // An empty slot comes first, since the letter of any other may come back.
        for (let slot = 0; slot < SLOTS; slot++) if (!holders[slot]) await this.offer(slot, shown)
        for (let slot = 0; slot < SLOTS && this.isCrowded(); slot++)
            if (!(this.taken & (1 << slot)) && !this.glass.shows(holders[slot])) await this.offer(slot, shown)
    }

    /** Once the frame is painted, the slots that it does not need are free. Returns whether a letter has got one. */
    async loadRest(): Promise<boolean> {
        const before = this.taken
        for (let slot = 0; slot < SLOTS && this.isCrowded(); slot++) await this.offer(slot, 0)
        return this.taken !== before
    }

    /** The slots from this one on have never been used. */
    firstUnused(): number {
        return this.holders.length
    }

    isCrowded(): boolean {
        return this.standIns.length > 0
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

    /** Returns a bit for the slot, if the letter has had to give one up. */
    private standIn(letter: number, code: number): number {
        if (code < SLOTS) {
            this.forget(code)
            this.glass.resend(letter)
        }
        this.standIns.push(letter)
        this.alphabet.showAs(letter, this.alphabet.drawingOf(letter)[FALLBACK])
        return code < SLOTS ? 1 << code : 0
    }

    /** Gives a slot to the first letter that has none, unless it is taken or one of `barred`. */
    private async offer(slot: number, barred: number): Promise<void> {
        const letter = this.standIns[0]
        if (!letter || (this.taken | barred) & (1 << slot)) return
        this.forget(slot)
        await this.controller.writeGlyph(slot, this.alphabet.drawingOf(letter))
        this.standIns = this.standIns.slice(1)
        this.holders[slot] = letter
        this.taken |= 1 << slot
        this.alphabet.showAs(letter, slot)
        this.glass.resend(letter)
    }

    private shownDots(slot: number): Bytes | undefined {
        const holder = this.holders[slot]
        if (holder && this.glass.shows(holder)) return this.alphabet.drawingOf(holder)
        this.forget(slot)
        return undefined
    }
}
