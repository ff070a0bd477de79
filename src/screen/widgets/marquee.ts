import { checkInteger, fail } from "../../check.js"
import { MOST_UNITS, SPACE } from "../cells.js"
import type { Rows } from "../frame.js"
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
    const frame = lcd.frame
    const { sliceable } = lcd.controller.bus.platform
    if (sliceable) text = sliceable(text)
    const field = { column, row, width, indent: 0, wrap: false, pads: true, isScreen: false }
    const loop = text + GAP
    let fits: boolean | undefined
    /** The first character in the field, and the one after the last. The text goes round, so `to` may be the lower. */
    let from = 0
    let to = 0

    /** Where the character after the one at an index begins. */
    async function after(at: number): Promise<number> {
        if (at >= text.length) return (at + 1) % loop.length
        // Nothing joins ASCII to the ASCII before it. Anything else takes the typesetter to tell.
        const code = loop.charCodeAt(at)
        if (code >= SPACE && (code | loop.charCodeAt(at + 1)) < 0x80) return at + 1
        return at + (await frame.firstCharacter(text.slice(at, at + MOST_UNITS)))
    }

    async function advance(): Promise<Rows> {
        if (fits === undefined) {
            fits = (await frame.measure(text, width)) === text.length
            for (let n = 0; !fits && n < width; n++) if (!(to = await after(to))) break
        } else if (!fits) {
            from = await after(from)
            to = await after(to)
        }
        const line = fits ? text : to > from ? loop.slice(from, to) : loop.slice(from) + loop.slice(0, to)
        return await frame.place(line, field)
    }

    return async () => {
        await lcd.updater.update(advance)
    }
}
