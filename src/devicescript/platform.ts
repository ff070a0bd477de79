import * as ds from "@devicescript/core"
import "@devicescript/gpio"
import { LONGEST_LINE, MOST_LINES } from "../lines.js"
import type { Bytes, Copier, Differ, Lexicon, Platform, Sheets } from "../platform.js"
import { bufferDiffer } from "./differ.js"
import { pagedLexicon } from "./lexicon.js"

/** How long the driver may work before it lets the main loop in, which serves USB and feeds the watchdog. */
const MOST_BUSY_MS = 120
/** The main loop runs only when no fiber is due. This outlasts one that polls every millisecond. */
const REST_MS = 2

/** The runtime throws on any use of a fiber that has ended. */
function isAlive(fiber: ds.Fiber): boolean {
    try {
        return fiber.id > 0
    } catch {
        return false
    }
}

/** The fiber whose turn it is, and those that wait. */
const queue: ds.Fiber[] = []
let idleSince = 0
let restedAt = 0
/** The text that was last split, and its lines. */
let lastText = ""
const lines: string[] = [""]

/** @devsWhenUsed */
class DeviceScriptPlatform implements Platform {
    sleep: Platform["sleep"] = ds.sleep
    millis: Platform["millis"] = ds.millis
    bytes: Platform["bytes"] = Buffer.alloc

    async breathe(): Promise<void> {
        await ds.sleep(0)
        if (ds.millis() - restedAt < MOST_BUSY_MS) return
        // With no fiber polling for its turn, the shortest sleep will do.
        await this.sleep(queue.length > 1 ? REST_MS : 1)
        restedAt = ds.millis()
    }

    after(ms: number, task: () => Promise<void>): void {
        const sleep = this.sleep
        async function run(): Promise<void> {
            await sleep(ms + 1)
            await task()
        }
        run.start()
    }

    async lock(): Promise<void> {
        const fiber = ds.Fiber.self()
        // The clock is that of this fiber's last waking, so a gap means that the application has slept.
        const wokeAt = ds.millis()
        if (queue.push(fiber) > 1) {
            while (queue[0] !== fiber) {
                // Those further back look less often, so that a crowd of them leaves the main loop some time.
                if (isAlive(queue[0])) await this.sleep(queue.indexOf(fiber))
                // `terminate` skips the `finally` that would unlock.
                else queue.insert(0, -1)
            }
            await this.breathe()
        } else {
            if (wokeAt - idleSince >= REST_MS) restedAt = wokeAt
            if (wokeAt - restedAt >= MOST_BUSY_MS) await this.breathe()
        }
    }

    async unlock(): Promise<void> {
        await ds.sleep(0)
        idleSince = ds.millis()
        queue.insert(0, -1)
    }

    /** DeviceScript binds a method when it is read, so this costs one native call a use. */
    copier(target: Bytes): Copier {
        return (target as Buffer).blitAt as Copier
    }

    /** The runtime's own `split` is a loop over the characters. */
    lines(text: string): string[] {
        if (text === lastText) return lines
        const length = text.length
        let isUnusual = text.indexOf("\r") >= 0
        if (length > LONGEST_LINE) isUnusual = true
        for (let n = 0, from = 0; n < MOST_LINES; n++) {
            let end = text.indexOf("\n", from)
            let next = end + 1
            if (!next) end = length
            if (isUnusual) {
                const at = text.indexOf("\r", from, end)
                if (at >= 0) {
                    if (at + 2 !== next) next = at + 1
                    end = at
                }
                if (end > from + LONGEST_LINE) end = from + LONGEST_LINE
            }
            lines[n] = text.slice(from, end)
            if (!next) {
                lines[n + 1] = undefined
                break
            }
            from = next
        }
        lastText = text
        return lines
    }

    lexicon(cells: Buffer, knowsAscii: boolean): Lexicon {
        return pagedLexicon(cells, knowsAscii)
    }

    differ(sheets: Sheets, at: number): Differ {
        return bufferDiffer(sheets, at)
    }
}

export const platform: Platform = new DeviceScriptPlatform()

/** The plain simulator has no pins, I2C or SPI. Under `charlcd run` it has emulated ones. */
export function hasHardware(): boolean {
    return !!platform.observe || !ds.isSimulator()
}
