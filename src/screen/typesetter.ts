import { romCode } from "../charsets/charset.js"
import { CODE_POINT, FURTHER_UNITS_SHIFT, type Bytes, type Lexicon, type Platform } from "../platform.js"
import type { Alphabet } from "./alphabet.js"
import { DLE, GLYPH_MARK, SPACE } from "./cells.js"
import { compose, drawn, type Font } from "./fonts/font.js"

const TAB = 9
const ZERO_WIDTH_JOINER = 0x200d
const TAB_WIDTH = 4
/** So that a flood of marks fills cells, and ends, like any other text. */
const MOST_JOINED = 12
/** Below this, a joiner shapes letters and does not make one emoji of them. */
const FIRST_EMOJI = 0x2000
/** Two letters from this block of 32 code points make a flag. */
const FLAG_BLOCK = 0x1f1e0 >> 5
/** A fallback and the rows. */
const SHORT_PATTERN = 1 + 8
const TALL_PATTERN = 1 + 11

/** The soft hyphen, combining marks, joiners, variation selectors, the byte-order mark, skin tones and tags. */
function isZeroWidth(c: number): boolean {
    if (c < 0x300) return c === 0xad
    if (c < 0x200b) return c < 0x370
    if (c < 0x20d0) return c < 0x2010
    if (c < 0xfe00) return c < 0x2100
    if (c < 0xfeff) return c < 0xfe10
    if (c < 0x1f3fb) return c === 0xfeff
    return c < 0x1f400 || c >= 0xe0000
}

/**
 * Turns a line of text into cells.
 * @devsWhenUsed
 */
export class Typesetter {
    /** How many units of its text `set` has used. */
    taken: number = 0
    private readonly lexicon: Lexicon

    /** @param cells Where it sets them. */
    constructor(
        private readonly platform: Platform,
        private readonly alphabet: Alphabet,
        private readonly font: Font,
        private readonly cells: Bytes,
    ) {
        this.lexicon = alphabet.lexicon
    }

    /**
     * Sets as much as fits into the cells from `at` to `end`, and spaces after it. Returns the cell after the last one
     * that the text fills. Tab stops are at the multiples of four.
     */
    async set(text: string, at: number, end: number): Promise<number> {
        return await this.setRest(text, at, this.lexicon.spell(text, at, end), end)
    }

    /** Goes on where the lexicon, which began at the cell `start`, has stopped. */
    async setRest(text: string, start: number, at: number, end: number): Promise<number> {
        const { lexicon, cells } = this
        const length = text.length
        for (let from = 0; (this.taken = length - lexicon.left) < length;) {
            const c = this.platform.decode(text, this.taken) & CODE_POINT
            // A mark belongs to the character before it, which is therefore set again.
            if (at > start && isZeroWidth(c) && text[this.taken - 1] !== GLYPH_MARK) {
                at = lexicon.spell(text.slice(from), start, at - 1)
                this.taken = length - lexicon.left
            }
            if (at === end) break
            if (c === TAB) {
                this.taken++
                for (let n = TAB_WIDTH - (at % TAB_WIDTH); n && at < end; n--) cells[at++] = SPACE
                start = at
            } else {
                start = this.setCharacter(text, at, end)
                if (!start) break
            }
            // A screen of these would reach DeviceScript's step limit.
            await this.platform.breathe()
            from = this.taken
            at = lexicon.spell(text.slice(from), start, end)
        }
        return at
    }

    /** Sets the next character, with all that joins it. Returns the cell after it, or 0 if it does not fit. */
    private setCharacter(text: string, at: number, end: number): number {
        const { cells, taken } = this
        let read = this.platform.decode(text, taken)
        let c = read & CODE_POINT
        let next = taken + 1 + (read >> FURTHER_UNITS_SHIFT)
        const length = c === DLE ? text.slice(next, next + TALL_PATTERN + 1).indexOf(GLYPH_MARK) : 0
        if (length === SHORT_PATTERN || length === TALL_PATTERN) {
            this.taken = next + length + 1
            const glyph = text.slice(taken, this.taken)
            cells[at] = this.lexicon.recall(glyph) || this.alphabet.learnPattern(glyph, glyph.slice(1, -1))
            return at + 1
        }
        // What may begin something longer must never be known by its own spelling.
        let standsAlone = c !== DLE && c >> 5 !== FLAG_BLOCK && !isZeroWidth(c)
        for (let joined = 0, last = 0; next < text.length && joined < MOST_JOINED; joined++) {
            read = this.platform.decode(text, next)
            const other = read & CODE_POINT
            if (other < SPACE) break
            const isFlag = !joined && c >> 5 === FLAG_BLOCK && other >> 5 === FLAG_BLOCK
            // A byte-order mark or a stray accent gives its cell to the character after it.
            if (isZeroWidth(c)) c = other
            else if (isZeroWidth(other)) c = compose(this.font, c, other) || c
            else if (last === ZERO_WIDTH_JOINER ? Math.min(c, other) < FIRST_EMOJI : !isFlag) break
            last = other
            next += 1 + (read >> FURTHER_UNITS_SHIFT)
            standsAlone = false
        }
        const after = this.setCodePoint(c, standsAlone ? text.slice(taken, next) : "U+" + c, at, end)
        if (after) this.taken = next
        return after
    }

    private setCodePoint(c: number, spelling: string, at: number, end: number): number {
        const { alphabet, lexicon, cells } = this
        if ((cells[at] = lexicon.recall(spelling))) return at + 1
        // Controls, DEL and what has no width show as a space.
        const isBlank = (c & ~0x80) < SPACE || c === 0x7f || isZeroWidth(c)
        const code = isBlank ? SPACE : romCode(alphabet.charset, c)
        if (code > 0xff) {
            // A katakana and its voicing mark.
            cells[at] = SPACE
            if (at + 2 > end) return 0
            for (let rest = code; rest; rest >>= 8) {
                const key = "#" + (rest & 0xff)
                const value = lexicon.recall(key) || alphabet.learnCode(key, rest & 0xff)
                cells[at] = value
                at++
            }
            return at
        }
        const pattern = code ? "" : drawn(this.font, c)
        if (pattern.length > 1) cells[at] = alphabet.learnPattern(spelling, pattern)
        else cells[at] = alphabet.learnCode(spelling, code || alphabet.fallback(pattern))
        return at + 1
    }
}
