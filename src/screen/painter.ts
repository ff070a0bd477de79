import type { Controller } from "../controller/controller.js"
import { NEEDS_SLOT, type Bytes, type Differ } from "../platform.js"
import type { Glass } from "./alphabet.js"
import { FIRST_LETTER, UNKNOWN } from "./cells.js"
import type { Frame, Rows } from "./frame.js"
import { Slots } from "./slots.js"

/**
 * Makes the glass equal to the frame, with as few transfers as it can.
 * @devsWhenUsed
 */
export class Painter implements Glass {
    readonly slots: Slots
    /** The frame's cells as the glass has them. */
    private readonly sent: Bytes
    private readonly differs: Differ[] = []
    /** Changes within so many cells are one run. It is fewer if a cell between two may be unknown. */
    private readonly oneRun: number

    /** The glass begins as the frame does. */
    constructor(
        private readonly controller: Controller,
        private readonly frame: Frame,
    ) {
        const platform = controller.bus.platform
        const { cells, stride, size, alphabet } = frame
        const sent = platform.bytes(size)
        platform.copier(sent)(0, cells, 0, size)
        alphabet.reportTo(this)
        // Both interpreters find a field sooner than a method.
        this.paint = this.paint
        this.sent = sent
        this.oneRun = cells[0] === UNKNOWN ? 2 : 3
        const sheets = { cells, sent, stride, table: alphabet.codes, oneRun: this.oneRun }
        for (let at = 0; at < size; at += stride) this.differs.push(platform.differ(sheets, at))
        this.slots = new Slots(controller, frame, this)
    }

    /**
     * Sends what differs in the given rows, and wherever a letter has had to change its slot.
     * @param placed The slots have just been given out.
     */
    async paint(rows: Rows, placed?: boolean): Promise<void> {
        while (rows) {
            const y = rows & 1 ? 0 : rows & 2 ? 1 : rows & 4 ? 2 : 3
            if (this.slots.isCrowded) if (!placed && this.movesLetters(y)) return await this.placeAndPaint()
            const differ = this.differs[y]
            const count = differ.take()
            if (count > this.oneRun) await this.sendRuns(y, differ, differ.from + count)
            else if (count > 0) await this.controller.write(y, differ.codes, differ.from, differ.from + count)
            else if (count === NEEDS_SLOT) return await this.placeAndPaint()
            rows -= 1 << y
        }
    }

    shows(letter: number): boolean {
        return this.sent.indexOf(letter) >= 0
    }

    resend(letter: number): void {
        const sent = this.sent
        for (let at = 0; (at = sent.indexOf(letter, at)) >= 0;) sent[at] = UNKNOWN
    }

    /** Sends the cells between two columns again, whatever the chip is thought to hold. */
    async resendCells(y: number, from: number, to: number): Promise<void> {
        const sent = this.sent
        const start = y * this.frame.stride
        for (let at = start + from, end = start + to; at < end;) sent[at++] = UNKNOWN
        await this.paint(1 << y)
    }

    /** Whether these codes are what was sent, from a column on. */
    hasSent(y: number, from: number, codes: Bytes): boolean {
        const differ = this.differs[y]
        if (differ.surelySent && differ.surelySent(codes, from)) return true
        const table = this.frame.alphabet.codes
        const start = y * this.frame.stride + from
        for (let x = codes.length; x--;) {
            const cell = this.sent[start + x]
            if (cell !== UNKNOWN && table[cell] !== codes[x]) return false
        }
        return true
    }

    /** Whether a letter comes or goes in a row. */
    private movesLetters(y: number): boolean {
        const sent = this.sent
        const { cells, stride } = this.frame
        for (let at = y * stride, end = at + stride; at < end; at++)
            if (cells[at] !== sent[at]) if ((cells[at] | sent[at]) >= FIRST_LETTER) return true
        return false
    }

    private async sendRuns(y: number, differ: Differ, end: number): Promise<void> {
        const { codes, changes } = differ
        for (let from = differ.from; ;) {
            let to = changes.indexOf(0, from)
            // Running on through one unchanged cell costs the same as an address, and spares two changes of RS.
            while (changes[to + 1]) {
                if (codes[to] === UNKNOWN) break
                to = changes.indexOf(0, to + 1)
            }
            await this.controller.write(y, codes, from, to)
            if (to === end) break
            for (from = to; !changes[from];) from++
        }
        // Three rows on fast pins would reach DeviceScript's step limit.
        if (this.differs[2]) await this.controller.bus.platform.breathe()
    }

    /** A slot that the glass still shows cannot take new dots, so its next letter is painted twice. */
    private async placeAndPaint(): Promise<void> {
        const slots = this.slots
        const all = (1 << this.controller.spec.rows) - 1
        await slots.giveCodes()
        await this.paint(all, true)
        if (await slots.loadRest()) await this.paint(all, true)
    }
}
