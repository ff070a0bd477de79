import * as ds from "@devicescript/core"
import "@devicescript/gpio"
import { createLock } from "../lock.js"
import type { Bytes, Platform } from "../platform.js"

async function repeat(ms: number, task: () => Promise<void>): Promise<void> {
    for (;;) {
        await ds.sleep(ms)
        await task()
    }
}

export const platform: Platform = {
    sleep: ds.sleep,
    millis: ds.millis,
    bytes: Buffer.alloc,
    // DeviceScript binds a method when it is read.
    writer: pin => pin.setMode,
    copy: (target: Bytes, at: number, source: Bytes, from: number, count: number) =>
        (target as Buffer).blitAt(at, source as Buffer, from, count),
    repeat: (ms, task) => {
        repeat.start(ms, task)
    },
    lock: createLock(),
}

/** The plain simulator has no pins, I2C or SPI. Under `charlcd run` it has emulated ones. */
export function hasHardware(): boolean {
    return !!platform.observe || !ds.isSimulator()
}
