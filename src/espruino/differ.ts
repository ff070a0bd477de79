import { NEEDS_SLOT, UNPLACED, type Bytes, type Differ, type Sheets } from "../platform.js"
import { TOP_BITS } from "../screen/cells.js"

/** Searching a string takes half the time that searching an array does. */
type AsText = (bytes: Bytes) => string

/** Compares four cells at a time, and translates natively. */
export class WordDiffer implements Differ {
    private readonly now: Int32Array
    private readonly before: Int32Array
    private readonly words: number
    private readonly cells: Uint8Array
    from: number = 0
    codes!: Bytes
    changes!: Bytes
    private readonly oneRun: number
    private readonly table: Bytes

    constructor(sheets: Sheets, at: number) {
        this.words = sheets.stride / 4
        this.cells = (sheets.cells as Uint8Array).subarray(at, at + sheets.stride)
        this.now = new Int32Array(this.cells.buffer, at, this.words)
        this.before = new Int32Array((sheets.sent as Uint8Array).buffer, at, this.words)
        this.oneRun = sheets.oneRun
        this.table = sheets.table
    }

    take(): number {
        const { now, before } = this
        let last = this.words
        let first = 0
        let bits
        while (!(bits = now[--last] ^ before[last])) if (!last) return 0
        // The first cell of a word is its lowest byte.
        let count = last * 4 + (bits >> 16 ? (bits >> 24 ? 4 : 3) : bits >> 8 ? 2 : 1)
        while (!(bits = now[first] ^ before[first])) first++
        count -= this.from = first * 4 + (bits << 16 ? (bits << 24 ? 0 : 1) : bits << 8 ? 2 : 3)
        bits = count > this.oneRun ? this.noteChanges() : now[first] | now[last]
        this.codes = this.cells
        if (bits & TOP_BITS) if (!this.translate()) return NEEDS_SLOT
        before.set(now)
        return count
    }

    surelySent(codes: Bytes, from: number): boolean {
        const { before, words } = this
        const sent = new Uint8Array(words * 4)
        E.mapInPlace(new Uint8Array(before.buffer, before.byteOffset, words * 4), sent, this.table)
        return (E.toString as AsText)(sent).startsWith((E.toString as AsText)(codes), from)
    }

    /** Returns the bits that any word of the row has. */
    private noteChanges(): number {
        const { now, before } = this
        const words = new Int32Array(this.words + 1)
        let bits = 0
        for (let i = this.words; i--; bits |= now[i]) words[i] = now[i] ^ before[i]
        this.changes = new Uint8Array(words.buffer)
        return bits
    }

    /** Returns false if a letter is UNPLACED. */
    private translate(): boolean {
        E.mapInPlace(this.cells, (this.codes = new Uint8Array(this.words * 4)), this.table)
        return !(E.toString as AsText)(this.codes).includes(String.fromCharCode(UNPLACED))
    }
}
