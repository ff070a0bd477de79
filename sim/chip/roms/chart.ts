import type { Rom } from "./index.js"

/**
 * A ROM chart in lines of eight codes, keyed by the first. A line holds the characters that a person would read and
 * then their dots: a word for each character, a base-32 digit for each row from the top, blank rows at the end left off.
 */
export type Chart = Record<number, readonly [text: string, dots: string]>

/** One character of a ROM. Rows that are not given are blank. */
export interface Cell {
    text: string
    rows: readonly number[]
}

const ROWS = 11

export function romOfCells(name: string, cells: ReadonlyMap<number, Cell>): Rom {
    const blank = Array<number>(ROWS).fill(0)
    const dots = new Map([...cells].map(([code, { rows }]) => [code, blank.map((_, row) => rows[row] ?? 0)]))
    return { name, dots: code => dots.get(code) ?? blank, text: code => cells.get(code)?.text ?? " " }
}

export function romOfChart(name: string, chart: Chart): Rom {
    const cells = new Map<number, Cell>()
    for (const [first, [text, dots]] of Object.entries(chart)) {
        dots.split(" ").forEach((word, i) => {
            cells.set(Number(first) + i, { text: text[i], rows: [...word].map(digit => parseInt(digit, 32)) })
        })
    }
    return romOfCells(name, cells)
}
