import { splitLines } from "../lines.js"
import type { Platform } from "../platform.js"
import { checkOptions } from "../check-options.js"
import { asBytes, decode, type Unicode } from "./decode.js"
import { WordDiffer } from "./differ.js"
import { ReplacingLexicon } from "./lexicon.js"

/** `charlcd run` defines the hook. On a board it is undefined. */
declare const global: { charlcdObserve?: Platform["observe"]; E?: Unicode }

/** Two readings of `getTime()` can be this much closer in time than they say. An nRF5x's step is the longest. */
export const CLOCK_STEP_S = 32e-6

/** Waits at least this long. */
export function spin(seconds: number): void {
    for (seconds += getTime() + CLOCK_STEP_S; getTime() < seconds;);
}

/** Splitting all of a longer text could fill the memory. */
const SHORT_TEXT = 200

function lines(text: string): string[] {
    return text[SHORT_TEXT] || text.includes("\r") ? splitLines(text) : text.split("\n")
}

const sliceable = global.E?.isUTF8?.(JSON.parse('"\\u2192"')) ? asBytes : undefined

/** The build erases `async` and `await`, so every call runs to its end, every wait spins and nothing needs a lock. */
export const platform: Platform = {
    sleep: async ms => void (ms && spin(ms / 1000)),
    breathe: async () => {},
    millis: () => getTime() * 1000,
    after: (ms, task) => setTimeout(task, ms + 1),
    lock: async () => {},
    unlock: async () => {},
    bytes: length => new Uint8Array(length),
    copier: target => {
        const set = (target as Uint8Array).set.bind(target)
        return (at, source, from, count) => set((source as Uint8Array).subarray(from, from + count), at)
    },
    lexicon: (cells, knowsAscii) => new ReplacingLexicon(cells as Uint8Array, knowsAscii),
    differ: (sheets, at) => new WordDiffer(sheets, at),
    lines: sliceable ? text => lines(asBytes(text)) : lines,
    decode,
    sliceable,
    checkOptions,
    observe: global.charlcdObserve,
}
