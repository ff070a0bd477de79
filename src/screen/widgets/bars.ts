import { checkInteger, fail } from "../../check.js"

const CELL_WIDTH = 5
const CELL_HEIGHT = 8
const WIDEST = 40
const FULL = "████████████████████████████████████████"
const EMPTY = "                                        "
/** One to four dots wide. */
const WIDTHS = "▎▍▋▊"

/** One to eight dots high. It is a function, because an array at the top level would be in every application. */
function heights(): string[] {
    return ["▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"]
}

/** A block is three units of a string on Espruino, and one elsewhere. */
function blocks(all: string, from: number, count: number): string {
    const units = FULL.length / WIDEST
    return all.slice(from * units, (from + count) * units)
}

/** How many of `dots` a level lights. A level outside 0 to 1 is held to it. */
function litDots(level: number, dots: number): number {
    if (typeof level !== "number" || isNaN(level)) fail("the level", "a number from 0 to 1", level)
    return level <= 0 ? 0 : level >= 1 ? dots : Math.round(level * dots)
}

/** A bar of `width` cells that fills from the left, one dot at a time. It takes at most two slots. */
export function horizontalBar(level: number, width: number): string {
    checkInteger("width", width, 1, WIDEST)
    const lit = litDots(level, width * CELL_WIDTH)
    const part = lit % CELL_WIDTH
    const full = (lit - part) / CELL_WIDTH
    const bar = blocks(FULL, 0, full)
    return part
        ? bar + blocks(WIDTHS, part - 1, 1) + EMPTY.slice(0, width - full - 1)
        : bar + EMPTY.slice(0, width - full)
}

/** A bar of `height` lines that fills from the bottom, one dot at a time. It takes at most two slots. */
export function verticalBar(level: number, height: number = 1): string {
    checkInteger("height", height, 1, 4)
    const lit = litDots(level, height * CELL_HEIGHT)
    const cells: string[] = []
    for (let row = height - 1; row >= 0; row--) {
        const dots = Math.min(lit - row * CELL_HEIGHT, CELL_HEIGHT)
        cells.push(dots > 0 ? heights()[dots - 1] : " ")
    }
    return cells.join("\n")
}

/** One cell for each value, from one dot high at `min` to eight at `max`. The range defaults to that of the values. */
export function sparkline(values: number[], min?: number, max?: number): string {
    const count = values.length
    checkInteger("the number of values", count, 0, WIDEST)
    let low = Infinity
    let high = -Infinity
    for (const value of values) {
        if (typeof value !== "number" || value - value !== 0) refuse(value)
        if (value < low) low = value
        if (value > high) high = value
    }
    low = min ?? low
    high = max ?? high
    const range = high > low ? high - low : Infinity
    const bars = heights()
    const cells = values.slice() as unknown as string[]
    const round = Math.round
    for (let i = 0; i < count; i++) cells[i] = bars[round(((values[i] - low) / range) * 7)]
    // Only a range that was given leaves values outside it.
    if (min !== undefined || max !== undefined)
        for (let i = 0; i < count; i++) if (!cells[i]) cells[i] = bars[values[i] > low ? 7 : 0]
    return cells.join("")
}

/** Apart, because Espruino parses a loop's whole body at each turn. */
function refuse(value: unknown): never {
    fail("each value", "a finite number", value)
}
