import { setTimeout } from "node:timers/promises"
import { splitLines } from "../../src/lines.js"
import { FURTHER_UNITS_SHIFT, type Platform } from "../../src/platform.js"
import { checkOptions } from "../../src/check-options.js"
import type { Board } from "../wiring/board.js"
import { ArrayDiffer } from "./differ.js"
import { MapLexicon } from "./lexicon.js"

type Clock = Pick<Platform, "sleep" | "millis" | "after" | "skipWrites">

/** Faster than this, making every idle write would slow tests down and check nothing more. */
const SKIP_BELOW_NS = 100

function nodePlatform(clock: Clock): Platform {
    /** The task whose turn it is, and those that wait. */
    const queue: (() => void)[] = []
    return {
        ...clock,
        breathe: () => clock.sleep(0),
        bytes: length => new Uint8Array(length),
        copier: target => (at, source, from, count) =>
            (target as Uint8Array).set((source as Uint8Array).subarray(from, from + count), at),
        lock: async () => {
            await new Promise<void>(turn => queue.push(turn) === 1 && turn())
            await clock.sleep(0)
        },
        unlock: async () => {
            queue.shift()
            queue[0]?.()
        },
        lexicon: (cells, knowsAscii) => new MapLexicon(cells, knowsAscii),
        differ: (sheets, at) => new ArrayDiffer(sheets, at),
        lines: splitLines,
        checkOptions,
        decode: (text, index) => {
            const codePoint = text.codePointAt(index) as number
            return codePoint > 0xffff ? codePoint | (1 << FURTHER_UNITS_SHIFT) : codePoint
        },
    }
}

/** Runs on a board's virtual time, with a clock that goes stale as DeviceScript's does. */
export function emulatedPlatform(board: Board): Platform {
    const { clock } = board
    let millis = 0
    return nodePlatform({
        millis: () => millis,
        sleep: async ms => {
            await clock.sleepUntil((millis + ms) * 1e6)
            millis = Math.floor(clock.nowNs / 1e6)
        },
        after: (ms, task) => void clock.sleepUntil(clock.nowNs + ms * 1e6, true).then(task),
        skipWrites: board.pinNs < SKIP_BELOW_NS ? count => board.spendPinOperations(count) : undefined,
    })
}

/** For pins that are not the emulator's. */
export const realTimePlatform: Platform = nodePlatform({
    millis: () => Math.floor(performance.now()),
    sleep: async ms => {
        if (ms) await setTimeout(ms)
    },
    after: (ms, task) => void setTimeout(ms + 1, undefined, { ref: false }).then(task),
})
