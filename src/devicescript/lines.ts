import { LONGEST_LINE, MOST_LINES } from "../lines.js"

/** The text that was last split, and its lines. Each new array or string costs as much as a call. */
let lastText: string | undefined
const lastLines: string[] = []

/** `Platform.lines`. The runtime's own `split` is a loop over the characters. */
export function lines(text: string): string[] {
    if (text === lastText) return lastLines
    const length = text.length
    let needsCare = text.indexOf("\r") >= 0
    if (length > LONGEST_LINE) needsCare = true
    for (let n = 0, from = 0; n < MOST_LINES; n++) {
        let end = text.indexOf("\n", from)
        let next = end + 1
        if (!next) end = length
        if (needsCare) {
            const carriageReturn = text.indexOf("\r", from, end)
            if (carriageReturn >= 0) {
                end = carriageReturn
                if (next !== end + 2) next = end + 1
            }
            end = Math.min(end, from + LONGEST_LINE)
        }
        lastLines[n] = text.slice(from, end)
        if (!next) {
            lastLines[n + 1] = undefined
            break
        }
        from = next
    }
    lastText = text
    return lastLines
}
