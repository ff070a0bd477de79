import { CUSTOM, romCode, type Charset } from "../charsets/charset.js"
import { UNPLACED, type Bytes, type Lexicon, type Platform } from "../platform.js"
import { BLANK_FALLBACK, FIRST_LETTER, QUESTION_MARK, SLOTS, SPACE, UNKNOWN } from "./cells.js"

/** Beyond this many letters, a new one takes the place of one that is not on the screen. */
const KEPT = 40
const MOST_LETTERS = 0x100 - FIRST_LETTER
/** A drawing is eleven rows of dots, and then the ROM code to show when the letter has no slot. */
export const FALLBACK = 11

/** The cells as they were sent to the module. */
export interface Glass {
    shows(letter: number): boolean
    /** The letter has another code now, so its cells must be sent again. */
    resend(letter: number): void
}

/**
 * The characters that a display has met, each worked out once. One that is not simply a low ROM code gets a letter:
 * a cell value that stays the same while its glyph moves in and out of the slots.
 * @devsWhenUsed
 */
export class Alphabet {
    readonly lexicon: Lexicon
    /** The code to send for each cell value. Change it through `showAs`. */
    readonly codes: Bytes
    /** These are counted from FIRST_LETTER. Only a drawn letter has a pattern and a drawing. */
    private readonly spellings: string[] = []
    private readonly patterns: string[] = []
    private readonly drawings: Bytes[] = []
    private oldest: number = 0
    private glass!: Glass

    /** @param cells The letters in these keep their meaning. */
    constructor(
        private readonly platform: Platform,
        readonly charset: Charset,
        private readonly cells: Bytes,
    ) {
        const codes = platform.bytes(0x100)
        for (let code = UNKNOWN; code < FIRST_LETTER; code++) codes[code] = code
        this.codes = codes
        this.lexicon = platform.lexicon(cells, charset[0] !== CUSTOM)
    }

    /** Call it before anything is learnt. */
    reportTo(glass: Glass): void {
        this.glass = glass
    }

    /** Gives a spelling its cell value, for a ROM code. */
    learnCode(spelling: string, code: number): number {
        if (code >= FIRST_LETTER) return this.nameAs(this.newLetter(code, ""), spelling)
        // Few characters have a low code, so those are kept for good. But any number may end up as a question mark.
        // Each of those is given a letter that no cell holds, and is forgotten when the letter goes to another.
        if (code === QUESTION_MARK) this.nameAs(this.newLetter(code, ""), spelling)
        this.lexicon.teach(spelling, code)
        return code
    }

    /** Gives a spelling its cell value, for a pattern to draw. */
    learnPattern(spelling: string, pattern: string): number {
        let index = this.patterns.indexOf(pattern)
        if (index < 0 && (index = this.newLetter(UNPLACED, pattern)) >= 0) {
            const drawing = this.platform.bytes(FALLBACK + 1)
            for (let y = pattern.length - 1; y; y--) drawing[y - 1] = pattern.charCodeAt(y) & 31
            drawing[FALLBACK] = this.fallback(pattern)
            this.drawings[index] = drawing
        }
        return this.nameAs(index, spelling)
    }

    drawingOf(letter: number): Bytes {
        return this.drawings[letter - FIRST_LETTER]
    }

    /** It does nothing to a letter that has since gone to a character of the ROM. */
    showAs(letter: number, code: number): void {
        if (this.patterns[letter - FIRST_LETTER]) this.codes[letter] = code
    }

    /** The ROM code to show in place of a pattern. */
    fallback(pattern: string): number {
        if (pattern[0] === BLANK_FALLBACK) return SPACE
        return romCode(this.charset, (pattern + "?").charCodeAt(0)) || QUESTION_MARK
    }

    /** A letter is known by its latest spelling alone. */
    private nameAs(index: number, spelling: string): number {
        if (index < 0) return QUESTION_MARK
        if (this.spellings[index]) this.lexicon.teach(this.spellings[index], 0)
        this.spellings[index] = spelling
        this.lexicon.teach(spelling, FIRST_LETTER + index)
        return FIRST_LETTER + index
    }

    /** Returns its index, or -1 if the screen and the slots hold 128 different letters. */
    private newLetter(code: number, pattern: string): number {
        const count = this.patterns.length
        let index = count
        for (let tries = count < KEPT ? 0 : count; tries && index === count; tries--) {
            this.oldest = (this.oldest + 1) % count
            const letter = FIRST_LETTER + this.oldest
            if (this.codes[letter] < SLOTS || this.cells.indexOf(letter) >= 0) continue
            this.glass.resend(letter)
            index = this.oldest
        }
        if (index === MOST_LETTERS) return -1
        this.patterns[index] = pattern
        this.codes[FIRST_LETTER + index] = code
        return index
    }
}
