import type { Charset } from "../charsets/charset.js"
import type { Bytes, Copier, Lexicon, Platform } from "../platform.js"
import { Alphabet } from "./alphabet.js"
import { SPACE, UNKNOWN } from "./cells.js"
import type { Font } from "./fonts/font.js"
import { Typesetter } from "./typesetter.js"

/** A set of rows, with bit 0 for the top one. */
export type Rows = number

/** How many spaces a wrap swallows. Each takes steps, of which DeviceScript allows only so many. */
const MOST_SKIPPED = 256

/** The galley has this many spaces before its text, so that one copy can align it. It is a tab stop. */
const MARGIN = 40

/** Where lines go, and how. */
export interface Field {
    column: number
    row: number
    width: number
    /** How many halves of the spare cells go before the text. */
    indent: number
    wrap: boolean
    /** The spare cells are blanked, and not left alone. */
    pads: boolean
    /** It is the whole screen, so the rows below the text are blanked too. */
    isScreen: boolean
}

export function screenField(width: number): Field {
    return { column: 0, row: 0, width, indent: 0, wrap: false, pads: true, isScreen: true }
}

interface Row {
    /** Its first cell, and its bit in `Rows`. */
    start: number
    bit: Rows
    below: Row | undefined
    /** The last thing that was written to it. Writing that again would change nothing. */
    line: string
    field: Field | undefined
}

/**
 * What the screen should show, and the ways of laying text out on it.
 * @devsWhenUsed
 */
export class Frame {
    readonly alphabet: Alphabet
    /** To be read: the rows, `stride` cells apart and `size` in all. After them comes the galley. */
    readonly cells: Bytes
    readonly stride: number
    readonly size: number
    private readonly rows: Row[] = []
    private readonly copy: Copier
    private readonly lexicon: Lexicon
    private readonly typesetter: Typesetter
    /** The cell from which a line is set in order to be measured or aligned. */
    private readonly galley: number

    /** @param fill What the cells begin as. */
    constructor(
        private readonly platform: Platform,
        readonly columns: number,
        readonly height: number,
        charset: Charset,
        font: Font,
        fill: number,
    ) {
        // Runtimes read four cells at a time, and so a little past a text's end.
        const stride = (columns + 3) & ~3
        const size = height * stride
        const cells = platform.bytes(size + MARGIN + stride + 4)
        for (let at = cells.length; at--;) cells[at] = at < size && at % stride < columns ? fill : SPACE
        for (let y = height, below: Row | undefined; y--;)
            this.rows[y] = below = { start: y * stride, bit: 1 << y, below, line: "", field: undefined }
        // Both interpreters find a field sooner than a method.
        this.place = this.place
        this.write = this.write
        this.cells = cells
        this.stride = stride
        this.size = size
        this.galley = size + MARGIN
        this.copy = platform.copier(cells)
        this.alphabet = new Alphabet(platform, charset, cells)
        this.lexicon = this.alphabet.lexicon
        this.typesetter = new Typesetter(platform, this.alphabet, font, cells)
    }

    /** Lays a text's lines out, one below the other. Returns the rows that it may have changed. */
    async place(text: string, field: Field): Promise<Rows> {
        let lines = this.platform.lines(text)
        if (field.wrap) lines = await this.wrap(lines, field.width, this.height - field.row)
        let changed = 0
        let row: Row | undefined = this.rows[field.row]
        for (let n = 0; row;) {
            let line = lines[n]
            if (line !== undefined) n++
            else if (field.isScreen) line = ""
            else break
            // A row has a field only while it is known to hold its line.
            if (line !== row.line) row.field = undefined
            if (field !== row.field) changed |= await this.write(row, line, field)
            row = row.below
        }
        return changed
    }

    /** How many units of a line fit into so many cells. */
    async measure(line: string, cells: number): Promise<number> {
        await this.typesetter.set(line, this.galley, this.galley + cells)
        return this.typesetter.taken
    }

    /** How many units a line's first character has, with all that joins it. It may take two cells. */
    async firstCharacter(line: string): Promise<number> {
        return (await this.measure(line, 1)) || (await this.measure(line, 2))
    }

    /** How many of so many cells a line fills. */
    async widthOf(line: string, cells: number): Promise<number> {
        return (await this.typesetter.set(line, this.galley, this.galley + cells)) - this.galley
    }

    /** Writes as much of a line as fits from a cell on. Returns the next column. Tab stops count from the left edge. */
    async append(y: number, column: number, line: string): Promise<number> {
        const start = this.galley + column
        const count = (await this.typesetter.set(line, start, this.galley + this.columns)) - start
        this.rows[y].field = undefined
        this.copy(this.rows[y].start + column, this.cells, start, count)
        return column + count
    }

    /** How many units of its line `append` has used. */
    unitsTaken(): number {
        return this.typesetter.taken
    }

    /** Moves each row up, and blanks the last. */
    scroll(): Rows {
        const { cells, stride } = this
        for (const row of this.rows) {
            row.field = undefined
            // The spaces before the galley follow the last row.
            this.copy(row.start, cells, row.start + stride, stride)
        }
        // Text from before the start is not known, so it cannot move.
        for (let at; (at = cells.indexOf(UNKNOWN)) >= 0;) cells[at] = SPACE
        return (1 << this.height) - 1
    }

    private async write(row: Row, line: string, field: Field): Promise<Rows> {
        if (row.field) if (isSameField(field, row.field)) return 0
        // A line that begins where its row does needs no moving.
        let start = this.galley
        if (field.isScreen) if (!field.indent) start = row.start
        const end = start + field.width
        let after = this.lexicon.spell(line, start, end, true)
        if (this.lexicon.left) {
            // The fiber may be terminated on the way.
            row.field = undefined
            after = await this.typesetter.setRest(line, start, after, end)
        }
        if (start !== row.start)
            this.copy(
                row.start + field.column,
                this.cells,
                start - (((end - after) * field.indent) >> 1),
                field.pads ? field.width : after - start,
            )
        row.line = line
        row.field = field
        return row.bit
    }

    /** Breaks lines into at most `count` that fit, at a space where it can. */
    private async wrap(lines: string[], width: number, count: number): Promise<string[]> {
        const wrapped: string[] = []
        for (let i = 0, line = lines[0]; line !== undefined && wrapped.length < count;) {
            let taken = await this.measure(line, width)
            if (taken < line.length) {
                let space = taken
                while (space && line[space] !== " ") space--
                while (space && line[space - 1] === " ") space--
                taken = space || taken
            }
            wrapped.push(line.slice(0, taken))
            for (let n = MOST_SKIPPED; n && line[taken] === " "; n--) taken++
            line = taken < line.length ? line.slice(taken) : lines[++i]
        }
        return wrapped
    }
}

function isSameField(a: Field, b: Field): boolean {
    return a.column === b.column && a.width === b.width && a.indent === b.indent && a.pads === b.pads
}
