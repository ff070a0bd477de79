import type { Platform } from "./platform.js"

/** A ticket lock: callers get their turn in the order that they asked. */
export interface Lock {
    next: number
    serving: number
}

export async function exclusive<T>(platform: Platform, task: () => Promise<T>): Promise<T> {
    const lock = platform.lock
    const ticket = lock.next++
    // Yielding also restarts DeviceScript's count of steps, so a tight loop of updates is not killed.
    await platform.sleep(0)
    while (ticket !== lock.serving) await platform.sleep(1)
    try {
        return await task()
    } finally {
        lock.serving++
    }
}
