import type { ModuleSpec } from "../controller/module.js"
import type { Bytes, Platform } from "../platform.js"
import { SPACE } from "./cells.js"
import type { LayoutOptions, LcdOptions } from "./options.js"
import { Typesetter } from "./typesetter.js"

/** A long text is searched in pieces of this length, so that no more of it is read than matters. */
const PIECE = 256
/** As many as the widest row has cells. */
const SPACES = "                                        "
/** What `retype` returns for an empty range of cells. */
const NO_CELLS = 0xff00

/** How many characters of a line break there are at an index: CRLF is one break. */
function breakAt(text: string, at: number): number {
    if (text[at] === "\r") return text[at + 1] === "\n" ? 2 : 1
    return text[at] === "\n" ? 1 : 0
}

/** The index of the next line break, or the length. */
function findBreak(text: string, from: number): number {
    for (; from < text.length; from += PIECE) {
        const piece = text.slice(from, from + PIECE) + "\n\r"
        const at = Math.min(piece.indexOf("\n"), piece.indexOf("\r"))
        if (at < PIECE) return from + at
    }
    return text.length
}

/**
 * What the screen should show, and the ways of laying text out on it.
 * @devsWhenUsed
 */
export class Frame {
    readonly codes: Bytes
    readonly columns: number
    readonly typesetter: Typesetter
    /**
     * The text of the rows that `retype` has set. It is undefined unless the glass is known to equal the frame,
     * with no glyph and no cursor on it.
     */
    lines?: string[]
    /** The printing cursor. Its column passes the last one until more text needs the next row. */
    column: number = 0
    row: number = 0

    constructor(
        private readonly platform: Platform,
        spec: ModuleSpec,
        options: LcdOptions,
    ) {
        this.columns = spec.columns
        this.codes = platform.bytes(spec.columns * spec.rows)
        this.typesetter = new Typesetter(
            platform,
            this.codes,
            options.charset || spec.charset,
            options.fonts || [],
        )
        this.blank(0, this.codes.length)
    }

    /**
     * The short way to a whole screen, for lines that fit and whose characters are all known ROM codes. It skips a row
     * whose text is the same. Returns the cells that may have changed as first << 8 | end, or 0 to leave it to `place`.
     */
    retype(text: string, shown: Bytes): number {
        const { codes, columns, lines } = this
        if (!lines || typeof text !== "string") return 0
        let first = NO_CELLS
        let last = 0
        for (let row = 0, from = 0, at = 0, size = codes.length; at < size; row++, at += columns) {
            const lineEnd = text.indexOf("\n", from)
            const length = (lineEnd < 0 ? text.length : lineEnd) - from
            if (length > columns) return 0
            let line = text.slice(from, from + length)
            from += length + 1
            if (line === lines[row]) continue
            lines[row] = line
            if (length < columns) line += SPACES
            const { ascii, known } = this.typesetter
            let cells = ascii ? this.platform.copyAscii(line, codes, shown, at, at + columns) : 0
            if (!cells) {
                for (let i = 0; i < columns; i++) if (!(codes[at + i] = known[line.charCodeAt(i)])) return 0
                cells = (at << 8) | (at + columns)
            }
            if (cells < first) first = cells
            last = cells
        }
        return (first & NO_CELLS) | (last & 0xff)
    }

    /**
     * Lays lines out downwards from a cell, in a box of the given width. A width of 0 runs to the edge and leaves
     * the rest of each row alone. Returns the first cell of the box below the last line.
     */
    async place(
        text: string,
        column: number,
        row: number,
        width: number,
        options: LayoutOptions,
    ): Promise<number> {
        const { typesetter, columns } = this
        const align = options.align
        const length = text.length
        const size = this.codes.length
        let start = row * columns + column
        for (let from = 0; start < size && from <= length; start += columns) {
            const end = start + (width || columns - column)
            let at = await typesetter.set(text, from, length, start, end, start)
            let next = typesetter.next
            if (next < length && !breakAt(text, next)) {
                if (options.wrap) {
                    let space = next
                    while (space > from && text[space] !== " ") space--
                    while (space > from && text[space - 1] === " ") space--
                    if (space > from) at = await typesetter.set(text, from, (next = space), start, end, start)
                    for (let n = PIECE; n && text[next] === " "; n--) next++
                } else if (start + columns < size) {
                    next = findBreak(text, next)
                }
            }
            from = next + (next < length ? breakAt(text, next) : 1)
            if (width) {
                const indent = align === "right" ? end - at : align === "center" ? (end - at) >> 1 : 0
                if (indent) for (let cell = at; cell-- > start;) this.move(cell + indent, cell)
                this.blank(start, start + indent)
                this.blank(at + indent, end)
            }
        }
        return start
    }

    /** Writes at the printing cursor, wrapping at the edge and scrolling at the bottom. */
    async print(text: string): Promise<void> {
        const { typesetter, columns } = this
        const length = text.length
        const rows = this.codes.length / columns
        // What comes earlier would scroll away, even if every cell were a glyph.
        let from = columns * Math.max(0, Math.floor(length / columns) - 16 * rows)
        while (from < length) {
            const start = this.row * columns
            this.column =
                (await typesetter.set(text, from, length, start + this.column, start + columns, start)) -
                start
            from = typesetter.next
            if (from === length) return
            from += breakAt(text, from)
            this.column = 0
            if (this.row + 1 < rows) {
                this.row++
            } else {
                for (let cell = 0; cell < start; cell++) this.move(cell, cell + columns)
                this.blank(start, start + columns)
            }
            await this.platform.sleep(0)
        }
    }

    blank(from: number, to: number): void {
        const codes = this.codes
        for (; from < to; from++) codes[from] = SPACE
    }

    private move(to: number, from: number): void {
        const { codes, patterns } = this.typesetter
        codes[to] = codes[from]
        if (codes[to] < SPACE) patterns[to] = patterns[from]
    }
}
