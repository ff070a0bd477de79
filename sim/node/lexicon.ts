import type { Bytes, Lexicon } from "../../src/platform.js"

/** A glyph, or else one code point. */
// eslint-disable-next-line no-control-regex
const SPELLING = /\x10[^\x10]*\x10|./gsu

export class MapLexicon implements Lexicon {
    left = 0
    private readonly values = new Map<string, number>()

    constructor(
        private readonly cells: Bytes,
        knowsAscii: boolean,
    ) {
        if (knowsAscii) for (let c = 0x20; c <= 0x7a; c++) this.teach(String.fromCharCode(c), c)
        this.teach("\\", 0)
    }

    teach(spelling: string, value: number): void {
        if (value) this.values.set(spelling, value)
        else this.values.delete(spelling)
    }

    recall(spelling: string): number {
        return this.values.get(spelling) ?? 0
    }

    spell(text: string, at: number, end: number): number {
        const { cells } = this
        this.left = text.length
        for (const [spelling] of text.matchAll(SPELLING)) {
            if (at === end || !this.recall(spelling)) break
            cells[at++] = this.recall(spelling)
            this.left -= spelling.length
        }
        ;(cells as Uint8Array).fill(0x20, at, end)
        return at
    }
}
