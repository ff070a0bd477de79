import { FURTHER_UNITS_SHIFT, type Bytes, type Platform } from "../platform.js"
import { BLANK_FALLBACK, GLYPH, GLYPH_MARK, SPACE } from "./cells.js"
import { romCode, type Charset } from "./charsets/charset.js"
import { compose, drawn, type Font } from "./fonts/font.js"

const TAB = 9
const LF = 10
const CR = 13
const DLE = 0x10
const QUESTION_MARK = 0x3f
const ZERO_WIDTH_JOINER = 0x200d
const TAB_WIDTH = 4
const CODE_POINT = (1 << FURTHER_UNITS_SHIFT) - 1
/** Anything lower is a whole character on every platform, even in a string of UTF-8 bytes. */
const FIRST_LEAD_BYTE = 0xc2
/** So that a flood of marks fills cells, and ends, like any other text. */
const MOST_JOINED = 12

/** Combining marks, joiners, variation selectors, skin tones and tags. */
function isZeroWidth(c: number): boolean {
    if (c < 0x2000) return c === 0xad || (c >= 0x300 && c < 0x370)
    if (c < 0x2100) return (c >= 0x200b && c < 0x2010) || c === 0x2060 || c >= 0x20d0
    return c >> 4 === 0xfe0 || c === 0xfeff || (c >= 0x1f3fb && c <= 0x1f3ff) || c >= 0xe0000
}

function isFlagHalf(c: number): boolean {
    return c >= 0x1f1e6 && c <= 0x1f1ff
}

/** Turns text into cells. */
export class Typesetter {
    readonly codes: Bytes
    /** The pattern of each cell whose code is GLYPH. */
    readonly patterns: string[] = []
    /** The index of the first character that `set` left. */
    next: number = 0
    /** The ROM codes of the low code points met so far. */
    readonly known: Bytes
    private slowCount: number = 0

    constructor(
        private readonly platform: Platform,
        size: number,
        readonly charset: Charset,
        private readonly font: Font,
    ) {
        this.codes = platform.bytes(size)
        this.known = platform.bytes(FIRST_LEAD_BYTE)
        for (let c = SPACE; c < 0x7f; c++) this.known[c] = romCode(charset, c)
    }

    /**
     * Sets the text from `from` into the cells from `at`, until a line break, the index `limit` or the cell `end`.
     * Returns the cell after the last one set. Tab stops count from the cell `margin`.
     */
    async set(
        text: string,
        from: number,
        limit: number,
        at: number,
        end: number,
        margin: number,
    ): Promise<number> {
        const { codes, known } = this
        let i = from
        for (;;) {
            // Most text is done in this loop, at one look-up a character.
            const first = i
            const stop = Math.min(limit, i + end - at)
            for (; i < stop; i++) {
                const code = known[text.charCodeAt(i)]
                if (!code) break
                codes[at++] = code
            }
            this.next = i
            if (i >= limit) return at
            const unit = text.charCodeAt(i)
            if (unit === LF || unit === CR) return at
            // A mark belongs to the plain character before it, which is therefore set again.
            const back = i > first && unit > 0x7f && isZeroWidth(this.read(text, i) & CODE_POINT) ? 1 : 0
            // Each of these is slow enough that a screen of them would reach DeviceScript's step limit.
            if (!(++this.slowCount & 15)) await this.platform.sleep(0)
            const after = this.setOne(text, i - back, limit, at - back, end, margin)
            if (after < 0) return at
            at = after
            i = this.next
        }
    }

    /** Sets one character with all that joins it. Returns -1, and leaves `next` alone, if it does not fit. */
    private setOne(text: string, i: number, limit: number, at: number, end: number, margin: number): number {
        if (at >= end) return -1
        let read = this.read(text, i)
        let c = read & CODE_POINT
        let next = i + 1 + (read >> FURTHER_UNITS_SHIFT)
        if (c === TAB) {
            this.next = next
            for (const stop = Math.min(end, at + TAB_WIDTH - ((at - margin) % TAB_WIDTH)); at < stop;)
                this.codes[at++] = SPACE
            return at
        }
        if (c === DLE) {
            const length = text.slice(next, next + 13).indexOf(GLYPH_MARK)
            if (length === 9 || length === 12) {
                this.next = next + length + 1
                return this.setPattern(at, text.slice(next, next + length))
            }
        }
        let joiner = false
        for (let joined = 0; next < limit && joined < MOST_JOINED; joined++) {
            // A byte-order mark or a stray accent gives its cell to the character after it.
            const stray = isZeroWidth(c)
            if (text.charCodeAt(next) < (stray ? SPACE : 0x80)) break
            read = this.read(text, next)
            const other = read & CODE_POINT
            if (stray) c = other
            else if (isZeroWidth(other)) c = compose(this.font, c, other) || c
            else if (joiner ? c < 0x2000 : joined || !isFlagHalf(c) || !isFlagHalf(other)) break
            joiner = other === ZERO_WIDTH_JOINER
            next += 1 + (read >> FURTHER_UNITS_SHIFT)
        }
        const code = c < SPACE || (c >= 0x7f && c < 0xa0) || isZeroWidth(c) ? SPACE : romCode(this.charset, c)
        if (code > 0xff && at + 1 >= end) return -1
        this.next = next
        if (!code) return this.setPattern(at, drawn(this.font, c))
        if (c > 0xaf && c < FIRST_LEAD_BYTE) this.known[c] = code
        this.codes[at++] = code & 0xff
        if (code > 0xff) this.codes[at++] = code >> 8
        return at
    }

    private setPattern(at: number, pattern: string): number {
        this.patterns[at] = pattern
        this.codes[at] = pattern.length > 1 ? GLYPH : this.fallback(pattern)
        return at + 1
    }

    /** The ROM code to show in place of a pattern. */
    fallback(pattern: string): number {
        if (pattern[0] === BLANK_FALLBACK) return SPACE
        return (pattern && this.known[pattern.charCodeAt(0)]) || QUESTION_MARK
    }

    private read(text: string, i: number): number {
        return this.platform.decode ? this.platform.decode(text, i) : text.charCodeAt(i)
    }
}
