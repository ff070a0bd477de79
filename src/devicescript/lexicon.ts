import type { Lexicon } from "../platform.js"
import { DLE, GLYPH_MARK, SPACE, TOP_BITS } from "../screen/cells.js"

const BACKSLASH = 0x5c
const LATIN_END = 0x180
/** Beyond Latin, code points are kept in pages of 64, as far as the katakana. */
const PAGE_BITS = 6
const LAST_IN_PAGE = 0x3f
const PAGES = 0x3100 >> PAGE_BITS

/** Looks characters up by their code points, because making a string of one costs as much as three look-ups. */
export function lexicon(cells: Buffer, knowsAscii: boolean): Lexicon {
    const latin = Buffer.alloc(LATIN_END)
    /** The pages that have any value, and where each is among them. The first stays empty. */
    const pages = [hex``]
    const directory = Buffer.alloc(PAGES)
    /** The values of all other spellings. */
    const others: Record<string, number> = {}
    const self = { spell, left: 0, teach, recall }
    if (knowsAscii) for (let c = SPACE; c <= 0x7a; c++) if (c !== BACKSLASH) latin[c] = c

    function teach(spelling: string, value: number): void {
        const c = spelling.charCodeAt(0)
        const page = c >> PAGE_BITS
        if (spelling.length > 1 || page >= PAGES) {
            if (value) others[spelling] = value
            else delete others[spelling]
        } else if (c < LATIN_END) {
            latin[c] = value
        } else {
            if (!directory[page]) directory[page] = pages.push(Buffer.alloc(LAST_IN_PAGE + 1)) - 1
            pages[directory[page]][c & LAST_IN_PAGE] = value
        }
    }

    function recall(spelling: string): number {
        const c = spelling.charCodeAt(0)
        if (spelling.length > 1 || c >> PAGE_BITS >= PAGES) return others[spelling] | 0
        return latin[c] | pages[directory[c >> PAGE_BITS]][c & LAST_IN_PAGE]
    }

    function spell(text: string, at: number, end: number): number {
        const target = cells
        const length = text.length
        // The unit `i` of the text goes into the cell `at + i`.
        let stop = end - at
        if (stop > length) stop = length
        let i = 0
        if (knowsAscii) {
            // Plain ASCII is copied natively, and checked four bytes at a time: a byte below a space or above z
            // leaves its top bit set in one of the terms.
            target.blitAt(at, text, 0, stop)
            for (; i < stop; i += 4) {
                const word = target.getAt(at + i, "i32")
                if (((word - 0x20202020) | (word + 0x05050505)) & TOP_BITS) break
            }
            if (i) {
                if (i > stop) i = stop
                const backslash = target.indexOf(BACKSLASH, at, at + i)
                if (backslash >= 0) i = backslash - at
            }
        }
        for (let codeAt; i < stop;) {
            if (!codeAt) codeAt = text.charCodeAt
            if (codeAt(i) !== DLE) {
                // These loops are kept bare, and the first is the quicker.
                const first = latin
                for (; i < stop; i++) {
                    const value = first[codeAt(i)]
                    if (!value) break
                    target[at + i] = value
                }
                if (i === stop) break
                for (const rest = pages, index = directory; i < stop; i++) {
                    const c = codeAt(i)
                    const value = first[c] | rest[index[c >> PAGE_BITS] | 0][c & LAST_IN_PAGE]
                    if (!value) break
                    target[at + i] = value
                }
                if (i === stop) break
            }
            let last = i
            if (codeAt(i) === DLE) last = text.indexOf(GLYPH_MARK, i + 1)
            const value = others[text.slice(i, last + 1)]
            if (!value) break
            target[at + i] = value
            at -= last - i
            i = last + 1
            stop = end - at
            if (stop > length) stop = length
        }
        at += i
        target.fillAt(at, end - at, SPACE)
        self.left = length - i
        return at
    }

    return self
}
