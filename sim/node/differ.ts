import { NEEDS_SLOT, UNPLACED, type Differ, type Sheets } from "../../src/platform.js"

export class ArrayDiffer implements Differ {
    from = 0
    readonly codes: Uint8Array
    readonly changes: Uint8Array

    constructor(
        private readonly sheets: Sheets,
        private readonly at: number,
    ) {
        this.codes = new Uint8Array(sheets.stride)
        this.changes = new Uint8Array(sheets.stride + 2)
    }

    take(): number {
        const { at, codes, changes } = this
        const { cells, sent, table, stride } = this.sheets
        for (let x = 0; x < stride; x++) {
            codes[x] = table[cells[at + x]]
            changes[x] = cells[at + x] ^ sent[at + x]
        }
        const from = changes.findIndex(Boolean)
        const to = changes.findLastIndex(Boolean) + 1
        if (!to) return 0
        if (codes.subarray(from, to).includes(UNPLACED)) return NEEDS_SLOT
        for (let x = from; x < to; x++) sent[at + x] = cells[at + x]
        this.from = from
        return to - from
    }
}
