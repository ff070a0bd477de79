import { checkInteger, fail } from "../../check.js"

const CHARACTERS = "0123456789- :."
/** Those before it are three cells wide. */
const FIRST_NARROW = 12

/**
 * Two lines of digits, each three cells wide with a space between neighbours. It also takes "-", a space as wide as a
 * digit, and ":" and "." one cell wide, so "12:34" fits 16 columns. It takes at most five slots.
 */
export function bigDigits(text: string): string {
    if (typeof text !== "string") fail("the text", "a string", typeof text)
    checkInteger("the number of big characters", text.length, 0, 20)
    const uppers = [
        "█▔█",
        "▔█ ",
        "⚌⚌█",
        "▔⚌█",
        "█▂█",
        "█⚌⚌",
        "█⚌⚌",
        "▔▔█",
        "█⚌█",
        "█⚌█",
        "▂▂▂",
        "   ",
        "▬",
        " ",
    ]
    const lowers = [
        "█▂█",
        "▂█▂",
        "█▂▂",
        "▂▂█",
        "  █",
        "▂▂█",
        "█▂█",
        "  █",
        "█▂█",
        "▂▂█",
        "   ",
        "   ",
        "▬",
        ".",
    ]
    const upper: string[] = []
    const lower: string[] = []
    for (let i = 0, count = text.length, gap = ""; i < count; i++) {
        const index = CHARACTERS.indexOf(text[i])
        if (index < 0) fail("a big text", 'digits, "-", ":", "." and spaces', '"' + text + '"')
        if (index >= FIRST_NARROW) gap = ""
        upper.push(gap, uppers[index])
        lower.push(gap, lowers[index])
        gap = index < FIRST_NARROW ? " " : ""
    }
    return upper.join("") + "\n" + lower.join("")
}
