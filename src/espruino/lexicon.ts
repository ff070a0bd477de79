import type { Lexicon } from "../platform.js"

const UNKNOWN = "\0"
const BYTES_A_CELL = 3
const LONGEST_GLYPH = 14

/** Replaces the characters that are not plain ASCII natively, because a loop over the cells takes milliseconds. */
export class ReplacingLexicon implements Lexicon {
    left: number = 0
    /** A character that is not its own value, and the whole spelling of one or of a glyph. */
    private readonly other: RegExp
    private readonly special: RegExp
    /** Each value as a string of one byte. */
    private readonly values: Record<string, string>
    private readonly lookUp: (spelling: string) => string

    constructor(
        private readonly cells: Uint8Array,
        knowsAscii: boolean,
    ) {
        const values: Record<string, string> = {}
        this.values = values
        // Espruino cannot parse a range up to "[".
        const other = knowsAscii ? "[^ -Z_-z]" : "[^\\n]"
        this.other = new RegExp(other)
        this.special = new RegExp("\x10[^\x10]*\x10|" + other + "[\\x80-\\xbf]*", "g")
        this.lookUp = spelling => values[spelling] || UNKNOWN
    }

    teach(spelling: string, value: number): void {
        if (value) this.values[spelling] = String.fromCharCode(value)
        else delete this.values[spelling]
    }

    recall(spelling: string): number {
        return this.lookUp(spelling).charCodeAt(0)
    }

    spell(text: string, at: number, end: number, mayDrop?: boolean): number {
        const room = end - at
        this.left = 0
        // Indexing a string takes a third of the time that asking for its length does.
        if (text[room] || this.other.test(text)) text = this.replaceIn(text, room, mayDrop)
        this.cells.set(text.padEnd(room) as unknown as Uint8Array, at)
        return at + text.length
    }

    private replaceIn(text: string, room: number, mayDrop: boolean | undefined): string {
        const piece = text.substr(0, room * BYTES_A_CELL + LONGEST_GLYPH)
        const spelled = piece.replace(this.special, this.lookUp)
        const unknown = spelled.indexOf(UNKNOWN)
        if (unknown < 0 && piece === text && !spelled[room]) return spelled
        // A piece that was cut may end in half a character.
        const known = unknown < 0 ? spelled.length - +(piece !== text) : unknown
        const count = Math.min(known, room)
        if (!mayDrop || known <= room) this.left = text.length - this.unitsOf(piece, count)
        return spelled.substr(0, count)
    }

    /** How many units a text's first characters have. */
    private unitsOf(text: string, count: number): number {
        const special = this.special
        for (let match; (match = special.exec(text)) && match.index < count;) count += match[0].length - 1
        return count
    }
}
