import { checkChoice } from "../check.js"
import type { Bytes, Platform } from "../platform.js"
import { SPACE } from "./cells.js"
import type { Typesetter } from "./typesetter.js"

export interface LayoutOptions {
    /** "left" unless given. */
    align?: "left" | "center" | "right"
    /** Continues a line that is too long on the next row, breaking at a space where it can. Otherwise it is cut. */
    wrap?: boolean
}

const SEARCH_LENGTH = 256

export function checkLayout(options: LayoutOptions): void {
    if (options.align !== undefined) checkChoice("align", options.align, "left, center, right")
}

/** The index after the line break at `at`. CRLF is one break. */
export function afterBreak(text: string, at: number): number {
    return at + (text.charCodeAt(at) === 13 && text[at + 1] === "\n" ? 2 : 1)
}

/** The index of the next line break, or the length. It looks no further into a long text than that. */
function findBreak(text: string, from: number): number {
    for (; from < text.length; from += SEARCH_LENGTH) {
        const part = text.slice(from, from + SEARCH_LENGTH)
        const lf = part.indexOf("\n")
        const cr = part.indexOf("\r")
        if (lf >= 0 || cr >= 0) return from + (lf < 0 || (cr >= 0 && cr < lf) ? cr : lf)
    }
    return text.length
}

/** What the screen should show, and the ways of laying text out on it. */
export class Frame {
    readonly codes: Bytes
    /** A bit for each row that may differ from the glass. */
    touched: number = 0
    /** The printing cursor. Its column passes the last one until more text needs the next row. */
    column: number = 0
    row: number = 0

    constructor(
        private readonly platform: Platform,
        readonly typesetter: Typesetter,
        readonly columns: number,
        readonly rows: number,
    ) {
        this.codes = typesetter.codes
        this.blank(0, columns * rows)
    }

    /**
     * Lays lines out downwards from a cell, in a box of the given width. A width of 0 runs to the edge and leaves
     * the rest of each row alone. Returns the row after the last one written.
     */
    async place(
        text: string,
        column: number,
        row: number,
        width: number,
        options: LayoutOptions,
    ): Promise<number> {
        const { typesetter, columns, rows } = this
        const length = text.length
        for (let from = 0; row < rows && from <= length; row++) {
            const start = row * columns + column
            const end = start + (width || columns - column)
            let at = await typesetter.set(text, from, length, start, end, start)
            let next = typesetter.next
            const cut = next < length && text[next] !== "\n" && text[next] !== "\r"
            if (cut && options.wrap) {
                let space = next
                while (space > from && text[space] !== " ") space--
                if (space > from) next = space
                while (space > from && text[space - 1] === " ") space--
                if (space > from) at = await typesetter.set(text, from, space, start, end, start)
                for (let skipped = 0; text[next] === " " && skipped < SEARCH_LENGTH; skipped++) next++
                from = text[next] === "\n" || text[next] === "\r" ? afterBreak(text, next) : next
            } else {
                if (cut && row + 1 < rows) next = findBreak(text, next)
                from = next < length ? afterBreak(text, next) : length + 1
            }
            this.touched |= 1 << row
            if (!width) continue
            const indent =
                options.align === "right" ? end - at : options.align === "center" ? (end - at) >> 1 : 0
            if (indent) {
                this.move(start + indent, start, at - start)
                this.blank(start, start + indent)
            }
            this.blank(at + indent, end)
        }
        return row
    }

    /** Writes at the printing cursor, wrapping at the edge and scrolling at the bottom. */
    async print(text: string): Promise<void> {
        const { typesetter, columns, rows } = this
        const length = text.length
        // What comes earlier would scroll away, even if every cell were a glyph.
        let from = columns * Math.max(0, Math.floor(length / columns) - 16 * rows)
        while (from < length) {
            const start = this.row * columns
            this.column =
                (await typesetter.set(text, from, length, start + this.column, start + columns, start)) -
                start
            this.touched |= 1 << this.row
            from = typesetter.next
            if (from === length) return
            if (text[from] === "\n" || text[from] === "\r") from = afterBreak(text, from)
            this.column = 0
            if (this.row + 1 < rows) {
                this.row++
            } else {
                this.move(0, columns, start)
                this.blank(start, start + columns)
                this.touched = -1
            }
            await this.platform.sleep(0)
        }
    }

    blank(from: number, to: number): void {
        const codes = this.codes
        for (; from < to; from++) codes[from] = SPACE
    }

    private move(to: number, from: number, count: number): void {
        const { codes, typesetter } = this
        for (let n = 0; n < count; n++) {
            const offset = to < from ? n : count - 1 - n
            codes[to + offset] = codes[from + offset]
            if (codes[to + offset] < SPACE)
                typesetter.patterns[to + offset] = typesetter.patterns[from + offset]
        }
    }
}
