import { checkInteger, fail } from "../../check.js"
import type { Lcd } from "../lcd.js"

export interface MarqueeOptions {
    /** Where the text scrolls: by default, the whole top row. */
    row?: number
    column?: number
    width?: number
}

/** Shows the text and moves it on by one character at each further call. Call it from a timer or a loop. */
export type Marquee = () => Promise<void>

/** What separates the end of the text from its next beginning. */
const GAP = "   "

/** Scrolls one line of text through a field, without moving the rest of the screen. Text that fits stands still. */
export function marquee(lcd: Lcd, text: string, options: MarqueeOptions = {}): Marquee {
    const row = options.row === undefined ? 0 : options.row
    const column = options.column === undefined ? 0 : options.column
    const width = options.width === undefined ? lcd.columns - column : options.width
    checkInteger("row", row, 0, lcd.rows - 1)
    checkInteger("column", column, 0, lcd.columns - 1)
    checkInteger("width", width, 2, lcd.columns - column)
    if (typeof text !== "string" || text.indexOf("\n") >= 0 || text.indexOf("\r") >= 0) {
        fail("a marquee's text", "a string of one line", JSON.stringify(text))
    }
    const { frame } = lcd
    const { typesetter } = frame
    const start = row * lcd.columns + column
    const end = start + width
    const loop = text + GAP
    let from = 0

    async function advance(): Promise<void> {
        await frame.place(text, column, row, width, {})
        if (typesetter.next === text.length) return
        // Setting just one character, which may take two cells, finds where the next step begins.
        await typesetter.set(loop, from, loop.length, start, start + 1, start)
        if (typesetter.next === from) await typesetter.set(loop, from, loop.length, start, start + 2, start)
        const next = typesetter.next
        let at = await typesetter.set(loop, from, loop.length, start, end, start)
        if (typesetter.next === loop.length) at = await typesetter.set(loop, 0, loop.length, at, end, start)
        frame.blank(at, end)
        from = next % loop.length
    }

    return async () => await lcd.update(advance)
}
