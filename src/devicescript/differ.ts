import { UNPLACED, type Bytes, type Differ, type Sheets } from "../platform.js"

const TOP_BITS = ~0x7f7f7f7f

function translate(codes: Buffer, table: Bytes, from: number, to: number): boolean {
    for (let x = from; x < to; x++) codes[x] = table[codes[x]]
    return codes.indexOf(UNPLACED, from, to) < 0
}

/** Passes over four cells at a time. */
export function bufferDiffer(sheets: Sheets, at: number): Differ {
    const { table, stride, oneRun } = sheets
    const codes = Buffer.alloc(stride)
    const changes = Buffer.alloc(stride + 2)
    const differ = { take, from: 0, codes, changes }

    function take(): number {
        const cells = sheets.cells as Buffer
        const sent = sheets.sent as Buffer
        const start = at
        let first = start
        let last = start + stride - 4
        for (; cells.getAt(last, "i32") === sent.getAt(last, "i32"); last -= 4) if (last === start) return 0
        while (cells.getAt(first, "i32") === sent.getAt(first, "i32")) first += 4
        let from = first
        let to = last + 3
        while (cells[from] === sent[from]) from++
        while (cells[to] === sent[to]) to--
        from -= start
        to -= start - 1
        let letters = cells.getAt(first, "i32") | cells.getAt(last, "i32")
        if (to - from > oneRun) {
            changes.fillAt(to, 2, 0)
            for (; first <= last; first += 4) {
                const word = cells.getAt(first, "i32")
                changes.setAt(first - start, "i32", word ^ sent.getAt(first, "i32"))
                letters |= word
            }
        }
        codes.blitAt(0, cells, start, to)
        if (letters & TOP_BITS) if (!translate(codes, table, from, to)) return -1
        sent.blitAt(start, cells, start, to)
        differ.from = from
        return to - from
    }

    return differ
}
