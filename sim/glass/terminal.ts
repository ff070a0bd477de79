import type { Appearance, Rgb } from "../catalogue.js"
import { printable } from "../format.js"
import { glassColours } from "./colours.js"
import type { Glass } from "./glass.js"

export interface Terminal {
    columns: number
    colour: boolean
}

/** Null is the gap between cells. */
type Dot = boolean | null

/** The bit of a Braille character for each of its dots, by row and column. */
const BRAILLE_BITS = [
    [0x01, 0x08],
    [0x02, 0x10],
    [0x04, 0x20],
    [0x40, 0x80],
]

function dotMatrix(glass: Glass, gapRows: number): Dot[][] {
    const gap = Array.from({ length: gapRows }, () => Array<Dot>(glass.dots[0].length * 6 + 1).fill(null))
    const rows = glass.dots.map(cells =>
        cells[0].map((_, y) => [
            null,
            ...cells.flatMap(cell => [...[16, 8, 4, 2, 1].map(bit => !!(cell[y] & bit)), null]),
        ]),
    )
    return rows.flatMap(row => [...gap, ...row])
}

const paint = (foreground: Rgb, background: Rgb): string =>
    `\x1b[38;2;${foreground.join(";")};48;2;${background.join(";")}m`

/** Draws the glass dot by dot in a frame: two dots to a character where that fits, and otherwise eight, in Braille. */
export function drawGlass(glass: Glass, appearance: Appearance, terminal: Terminal): string {
    const colours = glassColours(glass, appearance)
    const colourOf = (dot: Dot | undefined): Rgb =>
        dot ? colours.lit : dot === false ? colours.unlit : colours.ground
    const roomy = glass.dots[0].length * 6 + 3 <= terminal.columns
    const matrix = dotMatrix(glass, roomy ? 1 : 2)
    const lines: string[][] = []
    for (let y = 0; y < matrix.length + Number(roomy); y += roomy ? 2 : 4) {
        const line: string[] = []
        for (let x = 0; x < matrix[0].length; x += roomy ? 1 : 2) {
            const [upper, lower] = [matrix[y]?.[x], matrix[y + 1]?.[x]]
            if (!roomy) line.push(braille(matrix, x, y))
            else if (terminal.colour) line.push(paint(colourOf(upper), colourOf(lower)) + "▀")
            else line.push(upper ? (lower ? "█" : "▀") : lower ? "▄" : " ")
        }
        lines.push(line)
    }
    const [start, end] = terminal.colour ? [paint(colours.lit, colours.ground), "\x1b[0m"] : ["", ""]
    const edge = "─".repeat(lines[0].length)
    const text = glass.lines.map(line => `|${printable(line)}|`)
    return [`╭${edge}╮`, ...lines.map(line => `│${start}${line.join("")}${end}│`), `╰${edge}╯`, ...text].join(
        "\n",
    )
}

function braille(matrix: Dot[][], left: number, top: number): string {
    const bits = BRAILLE_BITS.flatMap((row, y) => row.filter((_, x) => matrix[top + y]?.[left + x]))
    return String.fromCharCode(bits.reduce((code, bit) => code | bit, 0x2800))
}
