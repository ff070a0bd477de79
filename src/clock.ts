import type { Platform } from "./platform.js"

/** Covers a second tick of the clock, and a platform that is a little faster later than when it was timed. */
const MARGIN = 1.2
const BATCHES = 3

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
 * A lower bound, in nanoseconds, on one turn of `work`: the fastest of a few batches that each last `windowMs`.
 * A batch is made of calls for `turns` turns, each followed by a yield.
 */
export async function fastestNs(
    platform: Platform,
    windowMs: number,
    turns: number,
    work: (turns: number) => Promise<void>,
): Promise<number> {
    let fastest = Infinity
    for (let calls = 1, timed = 0; timed < BATCHES;) {
        const start = await now(platform)
        let middle = 0
        // As many calls for no turns measure the calls themselves, and what other fibers add at each yield.
        for (let call = calls * 2; call--;) {
            await work(call < calls ? 0 : turns)
            await platform.sleep(0)
            if (call === calls) middle = platform.millis()
        }
        const ms = 2 * middle - start - platform.millis()
        if (ms < windowMs) {
            calls = Math.ceil((calls * (windowMs + 2)) / Math.max(ms, 1))
        } else {
            fastest = Math.min(fastest, ((ms - 1) * 1e6) / (calls * turns))
            timed++
        }
    }
    return fastest / MARGIN
}
