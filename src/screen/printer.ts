import { afterBreak, findBreak } from "../lines.js"
import type { Platform } from "../platform.js"
import { MOST_UNITS } from "./cells.js"
import type { Frame, Rows } from "./frame.js"

/** `print` begins this many units for each cell of the screen before its text's end. The rest would scroll away. */
const PRINTED_UNITS = 16

/**
 * Writes on a frame as on a terminal.
 * @devsWhenUsed
 */
export class Printer {
    /** The cursor. Its column passes the last one until more text needs the next row. */
    column: number = 0
    row: number = 0
    private endedInReturn: boolean = false

    constructor(
        private readonly platform: Platform,
        private readonly frame: Frame,
    ) {}

    /** Writes at the cursor, wrapping at the edge and scrolling at the bottom. */
    async print(text: string): Promise<Rows> {
        const { frame, platform } = this
        const { columns, height } = frame
        if (platform.sliceable) text = platform.sliceable(text)
        const length = text.length
        let from = columns * Math.max(0, Math.floor(length / columns) - PRINTED_UNITS * height)
        if (!length) return 0
        if (this.endedInReturn && !from && text[0] === "\n") from++
        this.endedInReturn = text[length - 1] === "\r"
        let changed = 0
        while (from < length) {
            const piece = text.slice(from, from + columns * MOST_UNITS)
            this.column = await frame.append(this.row, this.column, piece.slice(0, findBreak(piece, 0)))
            changed |= 1 << this.row
            from += frame.unitsTaken()
            if (from === length) break
            if (text[from] === "\r" || text[from] === "\n") from = afterBreak(text, from)
            this.column = 0
            if (this.row + 1 < height) this.row++
            else changed = frame.scroll()
            await platform.breathe()
        }
        return changed
    }

    moveTo(column: number, row: number): void {
        this.column = column
        this.row = row
        this.endedInReturn = false
    }
}
