import * as ds from "@devicescript/core"
import "@devicescript/gpio"
import type { Bytes, Copier, Platform } from "../platform.js"
import { differ } from "./differ.js"
import { lexicon } from "./lexicon.js"
import { lines } from "./lines.js"

/** How long the driver may work before it lets the main loop in, which serves USB and feeds the watchdog. */
const MOST_BUSY_MS = 120
/** The main loop runs only when no fiber is due. This outlasts one that polls every millisecond. */
const REST_MS = 2

/** The fiber whose turn it is, and those that wait. */
const queue: ds.Fiber[] = []
let idleSince = 0
let restedAt = 0

/** The runtime throws on any use of a fiber that has ended. */
function isAlive(fiber: ds.Fiber): boolean {
    try {
        return fiber.id > 0
    } catch {
        return false
    }
}

async function breathe(): Promise<void> {
    await ds.sleep(0)
    if (ds.millis() - restedAt < MOST_BUSY_MS) return
    // With no fiber polling for its turn, the shortest sleep will do.
    await platform.sleep(queue.length > 1 ? REST_MS : 1)
    restedAt = ds.millis()
}

function after(ms: number, task: () => Promise<void>): void {
    async function run(): Promise<void> {
        await platform.sleep(ms + 1)
        await task()
    }
    run.start()
}

async function lock(): Promise<void> {
    const fiber = ds.Fiber.self()
    if (queue.push(fiber) > 1) {
        while (queue[0] !== fiber) {
            // Those further back look less often, so that a crowd of them leaves the main loop some time.
            if (isAlive(queue[0])) await platform.sleep(queue.indexOf(fiber))
            // `terminate` skips the `finally` that would unlock.
            else queue.insert(0, -1)
        }
        return await breathe()
    }
    // The clock is that of this fiber's last waking, so a gap means that the application has slept.
    const wokeAt = ds.millis()
    if (wokeAt - idleSince >= REST_MS) restedAt = wokeAt
    if (wokeAt - restedAt >= MOST_BUSY_MS) await breathe()
    // The application's steps must not count against the update's.
    else await ds.sleep(0)
}

async function unlock(): Promise<void> {
    await ds.sleep(0)
    idleSince = ds.millis()
    queue.insert(0, -1)
}

/** DeviceScript binds a method when it is read, so this costs one native call a use. */
function copier(target: Bytes): Copier {
    return (target as Buffer).blitAt as Copier
}

// The compiler takes no shorthand for an import.
export const platform: Platform = {
    lock,
    unlock,
    lines: lines,
    breathe,
    after,
    sleep: ds.sleep,
    millis: ds.millis,
    bytes: Buffer.alloc,
    copier,
    decode: (text, index) => text.charCodeAt(index),
    lexicon: lexicon,
    differ: differ,
}

/** The plain simulator has no pins, I2C or SPI. Under `charlcd run` it has emulated ones. */
export function hasHardware(): boolean {
    return !!platform.observe || !ds.isSimulator()
}
