import { fail } from "../check.js"
import type { LcdOptions } from "./options.js"

/** Charsets and fonts are strings, so untyped code can pass a name for one. A name has no entries. */
function isTable(value: unknown): boolean {
    return typeof value === "string" && (value.length === 1 || value.indexOf(":") > 0)
}

export function checkCharset(charset: unknown): void {
    if (charset !== undefined && !isTable(charset))
        fail("charset", "an export such as HD44780_A02, or made by customCharset", charset)
}

/** For plain JavaScript. On DeviceScript the compiler has checked all this. */
export function checkLcdOptions(options: LcdOptions): void {
    const fonts = options.fonts
    checkCharset(options.charset)
    if (fonts !== undefined && !(Array.isArray(fonts) && fonts.every(isTable)))
        throw new Error("fonts must be an array of the exports GREEK and CYRILLIC")
}
