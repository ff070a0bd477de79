import type { Controller } from "../controller/controller.js"
import type { Bytes, Differ } from "../platform.js"
import { SLOTS, UNKNOWN } from "./cells.js"
import type { Frame, Rows } from "./frame.js"
import { Slots, type Glass } from "./slots.js"

const LONGEST_PIECE = 20

/**
 * Makes the glass equal to the frame, with as few transfers as it can.
 * @devsWhenUsed
 */
export class Painter implements Glass {
    readonly slots: Slots
    /** How many steps `restorePart` and `verifyPart` have: the link, each slot, and each piece of a row. */
    readonly steps: number
    /** The frame's cells as the glass has them. */
    private readonly sent: Bytes
    private readonly differs: Differ[] = []
    /** A row is restored in two pieces if it is halved, or would take too long. */
    private readonly pieces: number
    /** Changes within so many cells are one run. It is fewer if a cell between two may be unknown. */
    private readonly oneRun: number
    /** Some letters have no slot, and any change may free one. */
    private crowded: boolean = false

    /** The glass begins as the frame does. */
    constructor(
        private readonly controller: Controller,
        private readonly frame: Frame,
    ) {
        const platform = controller.bus.platform
        const { columns, rows, halved } = controller.spec
        const { cells, stride, size, alphabet } = frame
        const sent = platform.bytes(size)
        platform.copier(sent)(0, cells, 0, size)
        alphabet.keepLettersOf(sent)
        // Both interpreters find a field sooner than a method.
        this.paint = this.paint
        this.sent = sent
        this.oneRun = cells[0] === UNKNOWN ? 2 : 3
        const sheets = { cells, sent, stride, table: alphabet.codes, oneRun: this.oneRun }
        for (let at = 0; at < size; at += stride) this.differs.push(platform.differ(sheets, at))
        this.slots = new Slots(controller, frame, this)
        this.pieces = halved || columns > LONGEST_PIECE ? 2 : 1
        this.steps = 1 + SLOTS + rows * this.pieces
    }

    /** Sends what differs in the given rows, and wherever a letter has had to change its slot. */
    async paint(rows: Rows, placed?: boolean): Promise<void> {
        if (this.crowded) if (!placed) return await this.placeAndPaint()
        for (let y = 0; rows; y++, rows >>= 1) {
            if (rows & 1) {
                const differ = this.differs[y]
                const count = differ.take()
                if (count > this.oneRun) await this.sendRuns(y, count)
                else if (count > 0)
                    await this.controller.write(y, differ.codes, differ.from, differ.from + count)
                else if (count) return await this.placeAndPaint()
            }
        }
    }

    shows(letter: number): boolean {
        return this.sent.indexOf(letter) >= 0
    }

    resend(letter: number): void {
        const sent = this.sent
        for (let at = 0; (at = sent.indexOf(letter, at)) >= 0;) sent[at] = UNKNOWN
    }

    /** Sends one part of everything again, whatever the chip is thought to hold. */
    async restorePart(step: number): Promise<void> {
        if (!step) return await this.controller.recover()
        if (step <= SLOTS) return await this.slots.restoreSlot(step - 1)
        const { y, from, count } = this.pieceAt(step)
        const sent = this.sent
        const start = y * this.frame.stride + from
        for (let at = start + count; at > start;) sent[--at] = UNKNOWN
        await this.paint(1 << y)
    }

    /** Reads one part back, and returns whether it is as it was left. */
    async verifyPart(step: number): Promise<boolean> {
        if (!step) return await this.controller.isInStep()
        if (step <= SLOTS) return await this.slots.verifySlot(step - 1)
        const sent = this.sent
        const { y, from, count } = this.pieceAt(step)
        const differ = this.differs[y]
        const read = await this.controller.readCells(y, from, count)
        const start = y * this.frame.stride + from
        if (differ.surelySent && differ.surelySent(read, from)) return true
        const codes = this.frame.alphabet.codes
        for (let x = count; x--;)
            if (read[x] !== codes[sent[start + x]]) if (sent[start + x] !== UNKNOWN) return false
        return true
    }

    private pieceAt(step: number): { y: number; from: number; count: number } {
        const columns = this.controller.spec.columns
        const piece = step - SLOTS - 1
        if (this.pieces === 1) return { y: piece, from: 0, count: columns }
        const half = columns >> 1
        return { y: piece >> 1, from: piece & 1 ? half : 0, count: piece & 1 ? columns - half : half }
    }

    private async sendRuns(y: number, count: number): Promise<void> {
        const controller = this.controller
        const differ = this.differs[y]
        const { codes, changes } = differ
        for (let from = differ.from, end = from + count, to; from < end; from = to) {
            while (!changes[from]) from++
            to = changes.indexOf(0, from)
            // Running on through one unchanged cell costs the same as an address, and spares two changes of RS.
            while (changes[to + 1] && codes[to] !== UNKNOWN) to = changes.indexOf(0, to + 1)
            await controller.write(y, codes, from, to)
        }
        if (controller.spec.rows > 2) await controller.bus.platform.breathe()
    }

    /** A slot that the glass still shows cannot take new dots, so its next letter is painted twice. */
    private async placeAndPaint(): Promise<void> {
        const slots = this.slots
        const all = (1 << this.controller.spec.rows) - 1
        // Should this turn fail, the next must look at the stand-ins again.
        this.crowded = true
        await slots.assign()
        await this.paint(all, true)
        if (await slots.loadRest()) await this.paint(all, true)
        this.crowded = slots.isCrowded()
    }
}
