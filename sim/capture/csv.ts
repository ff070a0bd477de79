import { excerpt, type Capture, type EdgeSink, type Probes } from "./capture.js"
import { clockTimeIn, FLOATING, isFiller, levelIn, numberIn, splitRow } from "./csv-cells.js"
import { readLayout, type CsvLayout } from "./csv-layout.js"
import type { Lines } from "./lines.js"

const GROUPED_DIGITS = /^\d{1,3}(?:[.,'\s]\d{3})+$/

/** Opens a table with a column for each channel, and a row for each sample or each change. */
export async function openCsv(lines: Lines, givenRateHz?: number): Promise<Capture> {
    const layout = await readLayout(lines, givenRateHz)
    const { headings, timeColumn, rateHz, assumptions } = layout
    const columns = [...headings.keys()].filter(column => column !== timeColumn)
    return {
        channels: columns.map(column => headings[column]),
        rateHz,
        assumptions,
        async read(probes, sink) {
            const byColumn = new Map([...probes].map(([channel, mask]) => [columns[channel], mask]))
            const rows = new Rows(lines, layout, byColumn, sink)
            rows.take(layout.firstRow)
            await lines.until(line => rows.take(line))
            return rows.end()
        },
        close: () => lines.close(),
    }
}

/** Turns rows into edges. Of rows with one time, the last counts. */
class Rows {
    private readonly probes: { column: number; mask: number }[]
    private count = 0
    private lastRow = ""
    /** The last row without its time. Most rows repeat it, and need no parsing. */
    private lastLevelsText: string | undefined
    private originNs: number | undefined
    private originSeconds: number | undefined
    private atNs: number | undefined
    private levels = 0
    private floating = 0

    constructor(
        private readonly lines: Lines,
        private readonly layout: CsvLayout,
        probes: Probes,
        private readonly sink: EdgeSink,
    ) {
        this.probes = [...probes].map(([column, mask]) => ({ column, mask }))
    }

    take(row: string): void {
        const { timeColumn, delimiter } = this.layout
        if (!(row[0] >= "0" && row[0] <= "9") && isFiller(row)) return
        const levelsText = timeColumn === 0 ? row.slice(row.indexOf(delimiter) + 1) : row
        if (levelsText !== this.lastLevelsText) this.parse(row)
        this.lastLevelsText = levelsText
        this.lastRow = row
        this.count++
    }

    end(): number {
        this.sink(this.atNs!, this.levels, this.floating)
        return this.timeOf(splitRow(this.lastRow, this.layout.delimiter))
    }

    private parse(row: string): void {
        const { headings, delimiter } = this.layout
        const cells = splitRow(row, delimiter)
        const surplus =
            cells.length > headings.length && cells.slice(headings.length).some(cell => cell.trim())
        if (cells.length < headings.length || surplus) {
            throw this.lines.error(
                `expected ${headings.length} cells, found ${cells.length}: the CSV is cut short or damaged`,
            )
        }
        let levels = 0
        let floating = 0
        for (const { column, mask } of this.probes) {
            const level = levelIn(cells[column])
            if (level === 1) levels |= mask
            else if (level === FLOATING) floating |= mask
            else if (level !== 0)
                throw this.lines.error(
                    `${excerpt(cells[column])} in column ${excerpt(headings[column])} is not 0 or 1`,
                )
        }
        const atNs = this.timeOf(cells)
        if (this.atNs !== undefined && atNs > this.atNs) this.sink(this.atNs, this.levels, this.floating)
        this.atNs = atNs
        this.levels = levels
        this.floating = floating
    }

    private timeOf(cells: string[]): number {
        const { timeColumn, unitNs, wholeTimes } = this.layout
        if (timeColumn < 0) return this.count * unitNs
        const cell = cells[timeColumn] ?? ""
        let time = numberIn(wholeTimes && GROUPED_DIGITS.test(cell) ? cell.replace(/\D/g, "") : cell)
        if (isNaN(time)) time = this.secondsSinceStart(cell)
        if (!(Math.abs(time * unitNs) < 2 ** 64)) throw this.lines.error(`${excerpt(cell)} is not a time`)
        // Times before a trigger are negative. Picoseconds are kept, and the noise of binary fractions is not.
        this.originNs ??= Math.min(time * unitNs, 0)
        const atNs = Math.round((time * unitNs - this.originNs) * 1000) / 1000
        if (atNs < (this.atNs ?? 0))
            throw this.lines.error("time runs backwards; the rows must be in order of time")
        return atNs
    }

    private secondsSinceStart(cell: string): number {
        const time = clockTimeIn(cell)
        return time ? time.seconds - (this.originSeconds ??= time.seconds) + time.fraction : NaN
    }
}
