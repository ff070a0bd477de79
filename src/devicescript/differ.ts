import { NEEDS_SLOT, UNPLACED, type Differ, type Sheets } from "../platform.js"
import { TOP_BITS } from "../screen/cells.js"

/** Passes over four cells at a time. */
export function differ(sheets: Sheets, at: number): Differ {
    const { cells: allCells, sent: allSent, table, stride, oneRun } = sheets
    const codes = Buffer.alloc(stride)
    const changes = Buffer.alloc(stride + 2)
    const self = { take, from: 0, codes, changes }

    function take(): number {
        // Locals are quicker to reach.
        const cells = allCells as Buffer
        const sent = allSent as Buffer
        const start = at
        let first = start
        let last = start + stride - 4
        let bits
        for (; !(bits = cells.getAt(last, "i32") ^ sent.getAt(last, "i32")); last -= 4)
            if (last === start) return 0
        // The first cell of a word is its lowest byte.
        const to = last - start + (bits >> 16 ? (bits >> 24 ? 4 : 3) : bits >> 8 ? 2 : 1)
        while (!(bits = cells.getAt(first, "i32") ^ sent.getAt(first, "i32"))) first += 4
        const from = first - start + (bits << 16 ? (bits << 24 ? 0 : 1) : bits << 8 ? 2 : 3)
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
        if (letters & TOP_BITS) {
            for (let x = from, run = codes, codeOf = table; x < to; x++) run[x] = codeOf[run[x]]
            if (codes.indexOf(UNPLACED, from, to) >= 0) return NEEDS_SLOT
        }
        sent.blitAt(start, cells, start, to)
        self.from = from
        return to - from
    }

    return self
}
