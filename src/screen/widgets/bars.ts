import { checkInteger, fail } from "../../check.js"
import { glyphText } from "./glyph.js"

const CELL_WIDTH = 5
const CELL_HEIGHT = 8

/** How many of `dots` a level lights. A level outside 0 to 1 is held to it. */
function litDots(level: number, dots: number): number {
    if (typeof level !== "number" || isNaN(level)) fail("the level", "a number from 0 to 1", level)
    return Math.round(Math.max(0, Math.min(1, level)) * dots)
}

/** A cell lit from its bottom left corner. */
function block(width: number, height: number): string {
    if (width <= 0 || height <= 0) return " "
    width = Math.min(width, CELL_WIDTH)
    height = Math.min(height, CELL_HEIGHT)
    const rows: number[] = []
    for (let y = CELL_HEIGHT; y > 0; y--) rows.push(y > height ? 0 : (0x3e0 >> width) & 31)
    return glyphText(
        rows,
        width * height * 2 >= CELL_WIDTH * CELL_HEIGHT ? "#" : height < CELL_HEIGHT ? "_" : " ",
    )
}

/** A bar of `width` cells that fills from the left, one dot at a time. It takes at most two slots. */
export function horizontalBar(level: number, width: number): string {
    checkInteger("width", width, 1, 40)
    const lit = litDots(level, width * CELL_WIDTH)
    const full = block(CELL_WIDTH, CELL_HEIGHT)
    const cells: string[] = []
    for (let left = lit; cells.length < width; left -= CELL_WIDTH) {
        cells.push(left >= CELL_WIDTH ? full : block(left, CELL_HEIGHT))
    }
    return cells.join("")
}

/** A bar of `height` lines that fills from the bottom, one dot at a time. It takes at most two slots. */
export function verticalBar(level: number, height: number = 1): string {
    checkInteger("height", height, 1, 4)
    const lit = litDots(level, height * CELL_HEIGHT)
    const cells: string[] = []
    for (let row = height - 1; row >= 0; row--) cells.push(block(CELL_WIDTH, lit - row * CELL_HEIGHT))
    return cells.join("\n")
}

/** One cell for each value, from one dot high at `min` to eight at `max`. The range defaults to that of the values. */
export function sparkline(values: number[], min?: number, max?: number): string {
    checkInteger("the number of values", values.length, 0, 40)
    let low = Infinity
    let high = -Infinity
    for (const value of values) {
        if (typeof value !== "number" || isNaN(value - value)) fail("each value", "a finite number", value)
        low = Math.min(low, value)
        high = Math.max(high, value)
    }
    if (min !== undefined) low = min
    if (max !== undefined) high = max
    const cells: string[] = []
    for (const value of values) {
        cells.push(
            block(CELL_WIDTH, 1 + litDots(high > low ? (value - low) / (high - low) : 0, CELL_HEIGHT - 1)),
        )
    }
    return cells.join("")
}
