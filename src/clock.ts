import type { Platform } from "./platform.js"

/** Covers a second tick of the clock, and a platform that is a little faster later than when it was timed. */
const MARGIN = 1.2
const BATCHES = 3

export async function nothing(): Promise<void> {}

export async function now(platform: Platform): Promise<number> {
    await platform.sleep(0)
    return platform.millis()
}

/** Waits at least `ms`. A bare `sleep` counts from a stale clock, and from a fresh one is up to 1 ms short. */
export async function wait(platform: Platform, ms: number): Promise<void> {
    await platform.sleep(0)
    await platform.sleep(Math.ceil(ms) + 1)
}

/**
 * A lower bound, in nanoseconds, on one turn of a batch: the fastest of a few batches that each last `windowMs`.
 * A batch should not yield. A fiber that falls due during it then runs after the clock has been read, not before.
 */
export async function fastestNs(
    platform: Platform,
    windowMs: number,
    batch: (turns: number) => Promise<void>,
): Promise<number> {
    let fastest = Infinity
    for (let turns = 16, timed = 0; timed < BATCHES;) {
        await platform.breathe()
        // An empty batch measures the call itself, and any fiber that runs at every yield.
        const before = await now(platform)
        await batch(0)
        const start = await now(platform)
        await batch(turns)
        const ms = (await now(platform)) - start - (start - before)
        if (ms < windowMs) {
            turns = Math.ceil((turns * (windowMs + 2)) / Math.max(ms + 1, 1))
        } else {
            fastest = Math.min(fastest, ((ms - 1) * 1e6) / turns)
            timed++
        }
    }
    return fastest / MARGIN
}
