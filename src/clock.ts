import type { Platform } from "./platform.js"

/** Covers the cost of calling a batch, and a platform that is a little faster later than when it was timed. */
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

type Batch = (count: number) => Promise<void>

async function time(platform: Platform, batch: Batch, count: number): Promise<number> {
    const start = await now(platform)
    await batch(count)
    return (await now(platform)) - start
}

/** A lower bound, in nanoseconds, on one turn of a batch: the fastest of a few batches that last `windowMs`. */
export async function fastestNs(platform: Platform, windowMs: number, batch: Batch): Promise<number> {
    let fastest = Infinity
    let count = 32
    for (let timed = 0; timed < BATCHES;) {
        // An empty batch measures what other fibers add.
        const ms = (await time(platform, batch, count)) - (await time(platform, batch, 0))
        if (ms < windowMs) {
            count = Math.ceil((count * (windowMs + 2)) / Math.max(ms, 1))
        } else {
            fastest = Math.min(fastest, ((ms - 1) * 1e6) / count)
            timed++
        }
    }
    return fastest / MARGIN
}
