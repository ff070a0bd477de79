/** More of a line than this could never be on the glass at once. */
export const LONGEST_LINE = 4096
/** No module has more rows. */
export const MOST_LINES = 4

/** The index of the next line break, or the length. */
export function findBreak(text: string, from: number): number {
    const feed = text.indexOf("\n", from)
    const end = feed < 0 ? text.length : feed
    const carriageReturn = text.indexOf("\r", from)
    return carriageReturn >= 0 && carriageReturn < end ? carriageReturn : end
}

/** CRLF is one break. */
export function afterBreak(text: string, at: number): number {
    return at + (text[at] === "\r" && text[at + 1] === "\n" ? 2 : 1)
}

/** `Platform.lines`, for a text of any length and with any line breaks. */
export function splitLines(text: string): string[] {
    const lines: string[] = []
    for (let from = 0; from <= text.length && lines.length < MOST_LINES;) {
        const end = findBreak(text, from)
        lines.push(text.slice(from, Math.min(end, from + LONGEST_LINE)))
        from = afterBreak(text, end)
    }
    return lines
}
