import type { Charset } from "./charsets/charset.js"
import type { Font } from "./fonts/font.js"
import type { LayoutOptions } from "./frame.js"

/** Sets a PWM output's duty, from 0 to 1. `pwm` makes one. */
export type Dimmer = (duty: number) => Promise<void>

export interface LcdOptions {
    /** The module's character ROM, if it is not the catalogue's. */
    charset?: Charset
    /** Alphabets to draw beside Latin, such as GREEK and CYRILLIC. */
    fonts?: Font[]
    /** "5x11" needs a one-line ST7066U, and leaves four glyph slots. */
    font?: "5x8" | "5x11"
    /** The slowest that the chip's oscillator runs. The default, 190, is the slowest in the datasheet. */
    oscillatorKHz?: number
    /** Calls `refresh` this often. Its errors are swallowed, so that a display can be unplugged and come back. */
    refreshMs?: number
    /** Called when a refresh has read back corruption and repaired it. */
    onRepair?: () => void | Promise<void>
    /** A PWM output that dims the backlight. */
    backlight?: Dimmer
    /** A filtered PWM output that drives V0. */
    contrast?: Dimmer
}

export interface FieldOptions extends LayoutOptions {
    /** Pads or cuts each line to this many cells. With `align` or `wrap`, the default is the rest of the row. */
    width?: number
}

export interface DisplayOptions {
    on?: boolean
    cursor?: boolean
    blink?: boolean
}

/** Each from 0 to 1. An expander can only switch them, so anything above 0 is on. */
export interface Colour {
    red: number
    green: number
    blue: number
}

/** A started display. Calls take effect in the order that they were made, and resolve once they are sent. */
export interface Lcd {
    readonly columns: number
    readonly rows: number
    /** Makes the whole screen equal to the text. Only the cells that change are sent. */
    show(text: string, options?: LayoutOptions): Promise<void>
    /** Writes at a cell, counted from 0, and leaves the rest alone. Further lines go below it. */
    writeAt(column: number, row: number, text: string, options?: FieldOptions): Promise<void>
    /** Writes at the cursor and moves it, wrapping at the edge and scrolling at the bottom. */
    print(text: string): Promise<void>
    /** Moves the cursor, which is where `print` writes and where a visible cursor shows. */
    setCursor(column: number, row: number): Promise<void>
    /** Blanks the screen and moves the cursor to the top left. */
    clear(): Promise<void>
    /** Switches the display, the underline cursor and the blinking block. What is left out stays as it is. */
    setDisplay(options: DisplayOptions): Promise<void>
    /** From 0 (off) to 1, or a colour for the RGB shield. Without PWM, anything above 0 is on. */
    setBacklight(level: number | Colour): Promise<void>
    /** From 0 (faint) to 1 (dark), on an ST7036 or with the `contrast` option. */
    setContrast(level: number): Promise<void>
    /**
     * Restores the nibble phase, modes, glyphs, text and cursor, without blanking a healthy display.
     * With R/W wired it reads back first, and resolves to true if it found and repaired corruption.
     */
    refresh(): Promise<boolean>
}
