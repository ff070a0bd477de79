import { checkInteger, fail } from "../../check.js"
import { glyphText } from "./glyph.js"

const DIGITS = "0123456789- "
/** The three cells of each digit's upper and lower half: # is full, ^ a top bar, _ a bottom bar and = both. */
const UPPER = "#^#" + "^# " + "==#" + "^=#" + "#_#" + "#==" + "#==" + "^^#" + "#=#" + "#=#" + "___" + "   "
const LOWER = "#_#" + "_#_" + "#__" + "__#" + "  #" + "__#" + "#_#" + "  #" + "#_#" + "__#" + "   " + "   "

function piece(shape: string): string {
    const top = shape === "_" ? 0 : 31
    const middle = shape === "#" ? 31 : 0
    const bottom = shape === "^" ? 0 : 31
    return glyphText([top, top, middle, middle, middle, middle, bottom, bottom], shape)
}

/**
 * Two lines of digits, each three cells wide with a space between neighbours. It also takes "-", a space as wide as a
 * digit, and ":" and "." one cell wide, so "12:34" fits 16 columns. It takes at most five slots.
 */
export function bigDigits(text: string): string {
    if (typeof text !== "string") fail("the text", "a string", typeof text)
    checkInteger("the number of big characters", text.length, 0, 20)
    const pieces = [" ", piece("#"), piece("^"), piece("_"), piece("=")]
    const dot = glyphText([0, 0, 0, 14, 14, 0, 0, 0], ".")
    const upper: string[] = []
    const lower: string[] = []
    for (let i = 0; i < text.length; i++) {
        if (text[i] === ":" || text[i] === ".") {
            upper.push(text[i] === ":" ? dot : " ")
            lower.push(text[i] === ":" ? dot : ".")
            continue
        }
        const digit = DIGITS.indexOf(text[i])
        if (digit < 0) fail("a big text", 'digits, "-", ":", "." and spaces', '"' + text + '"')
        const gap = i > 0 && DIGITS.indexOf(text[i - 1]) >= 0 ? " " : ""
        upper.push(gap)
        lower.push(gap)
        for (let x = digit * 3; x < digit * 3 + 3; x++) {
            upper.push(pieces[" #^_=".indexOf(UPPER[x])])
            lower.push(pieces[" #^_=".indexOf(LOWER[x])])
        }
    }
    return upper.join("") + "\n" + lower.join("")
}
