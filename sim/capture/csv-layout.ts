import { badFile, checkChannelCount } from "./capture.js"
import { clockTimeIn, isFiller, levelIn, numberIn, splitRow } from "./csv-cells.js"
import type { Lines } from "./lines.js"
import { statedRate } from "./sample-rate.js"

/** A comma may be a decimal mark, so it is tried last. */
const DELIMITERS = ["\t", ";", "|", ","]
const MOST_PREAMBLE_LINES = 200
const MOST_PREAMBLE_LENGTH = 2 << 20
const TIME_HEADING = /^(?:time|t\b|t_|samples?\b|(?:milli|micro|nano|pico)?seconds$)/i
const NS_PER_UNIT: [RegExp, number][] = [
    [/^(?:s|secs?|seconds)$/, 1e9],
    [/^(?:ms|milliseconds)$/, 1e6],
    // A legacy code page's µ arrives as U+FFFD.
    [/^(?:[uµμ\ufffd]s|microseconds)$/, 1e3],
    [/^(?:ns|nanoseconds)$/, 1],
    [/^(?:ps|picoseconds)$/, 1e-3],
]

/** What the lines above the samples say. */
export interface CsvLayout {
    delimiter: string
    /** The name of each column. */
    headings: string[]
    /** -1 where each row is one sample. */
    timeColumn: number
    /** The length of the time column's unit, or else of a row. */
    unitNs: number
    rateHz?: number
    firstRow: string
    assumptions: string[]
}

/** Reads up to and including the first row of samples. */
export async function readLayout(lines: Lines, givenRateHz?: number): Promise<CsvLayout> {
    const preamble: string[] = []
    let length = 0
    let firstRow = ""
    let delimiter: string | undefined
    await lines.until(line => {
        firstRow = line
        if (!isFiller(line)) delimiter = DELIMITERS.find(each => holdsSamples(cellsOf(line, each)))
        if (!delimiter && line.trim()) preamble.push(line)
        length += line.length + 1
        return !!delimiter || preamble.length > MOST_PREAMBLE_LINES || length > MOST_PREAMBLE_LENGTH
    })
    if (!delimiter) {
        throw badFile(lines.file, "no samples found; give a sigrok session (.sr), a VCD, or a CSV of 0 and 1")
    }
    const cells = cellsOf(firstRow, delimiter)
    checkChannelCount(lines.file, cells.length)
    const headings = findHeadings(preamble, delimiter, cells.length)
    if (!headings) throw lines.error(`no row above this one names its ${cells.length} columns`)

    const fileRateHz = preamble.map(statedRate).find(Boolean)
    const rateHz = givenRateHz ?? fileRateHz
    const timeColumn = headings.findIndex(heading => TIME_HEADING.test(heading))
    const layout: CsvLayout = {
        delimiter,
        headings,
        timeColumn,
        unitNs: 1e9,
        rateHz,
        firstRow,
        assumptions: [],
    }
    const unitNs = unitOf(headings[timeColumn] ?? "")
    if (timeColumn < 0 || (!unitNs && /sample/i.test(headings[timeColumn]))) {
        if (!rateHz)
            throw badFile(
                lines.file,
                "no time column or sample rate; give the rate, as in --sample-rate 1MHz",
            )
        layout.unitNs = 1e9 / rateHz
    } else if (fileRateHz && preamble.some(line => line.includes("libsigrok"))) {
        layout.unitNs = sigrokUnitNs(fileRateHz, numberIn(cells[timeColumn]), unitNs)
    } else if (unitNs) {
        layout.unitNs = unitNs
    } else {
        layout.assumptions.push(
            'The time column names no unit, so it is read as seconds. Head it "Time [us]" or the like if not.',
        )
    }
    return layout
}

function cellsOf(line: string, delimiter: string): string[] {
    const cells = splitRow(line, delimiter).map(cell => cell.trim())
    return cells.slice(0, cells.findLastIndex(Boolean) + 1)
}

function holdsSamples(cells: string[]): boolean {
    const isLevel = (cell: string): boolean => levelIn(cell) !== undefined
    const namedByNumber = cells.length > 2 && cells.every((cell, index) => cell === String(index))
    const isValue = (cell: string): boolean => isLevel(cell) || !isNaN(numberIn(cell)) || !!clockTimeIn(cell)
    return !namedByNumber && cells.every(isValue) && cells.filter(isLevel).length >= 2
}

function findHeadings(preamble: string[], delimiter: string, count: number): string[] | undefined {
    const rowsOf = (lines: string[]): string[][] =>
        lines.map(line => cellsOf(line, delimiter)).filter(cells => cells.length === count)
    const row = rowsOf(preamble.filter(line => !isFiller(line))).at(-1)
    if (row && !row.includes("logic")) return row

    // sigrok heads every column "logic", or none at all, and names the channels in a comment.
    const listed = preamble.map(line => /Channels \(\d+\/\d+\):(.*)/.exec(line)?.[1]).find(Boolean)
    const names =
        listed
            ?.split(/[,;\t]/)
            .map(name => name.replaceAll('"', "").trim())
            .filter(Boolean) ?? []
    if (!row && names.length === count) return names
    if (!row) return rowsOf(preamble.map(line => line.replace(/^[#;/\s]+/, ""))).at(-1)
    const first = TIME_HEADING.test(row[0]) ? 1 : 0
    return row.map((heading, index) =>
        index < first ? heading : (names[index - first] ?? `CH${index - first}`),
    )
}

function unitOf(heading: string): number | undefined {
    const words = heading.toLowerCase().split(/[\s_/()[\]]+/)
    return NS_PER_UNIT.find(([unit]) => words.some(word => unit.test(word)))?.[1]
}

/**
 * sigrok counts in the largest of s, ms, µs … that is no longer than a sample. Version 0.5 starts at one sample,
 * and cuts the period to a whole number of units, so that its clock loses time at a rate such as 24 MHz.
 */
function sigrokUnitNs(rateHz: number, firstTime: number, statedNs?: number): number {
    const periodNs = 1e9 / rateHz
    let unitNs = 1e9
    while (unitNs > periodNs) unitNs /= 1000
    if (statedNs && statedNs !== unitNs) return statedNs
    return firstTime === Math.floor(periodNs / unitNs) ? periodNs / firstTime : unitNs
}
