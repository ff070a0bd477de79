import type { Link } from "./link.js"

/** Espruino's shortest interval. */
const SHORTEST_MS = 0.1

interface Timer {
    id: number
    dueNs: number
    everyNs: number
    fire: () => void
}

type Callback = (...args: unknown[]) => void

/** Espruino's timers, in virtual time. */
export class Timers {
    private timers: Timer[] = []
    private lastId = 0

    constructor(private readonly link: Link) {}

    globals(): Record<string, unknown> {
        const starter =
            (repeats: boolean) =>
            (callback: Callback, ms?: number, ...args: unknown[]): number => {
                const ns = Math.round(Math.max(ms || 0, SHORTEST_MS) * 1e6)
                const fire = (): void => callback(...args)
                this.timers.push({
                    id: ++this.lastId,
                    dueNs: this.link.nowNs + ns,
                    everyNs: repeats ? ns : 0,
                    fire,
                })
                return this.lastId
            }
        const clear = (id?: number): void => {
            this.timers = this.timers.filter(timer => id !== undefined && timer.id !== id)
        }
        return {
            setTimeout: starter(false),
            setInterval: starter(true),
            clearTimeout: clear,
            clearInterval: clear,
        }
    }

    /** Waits for the next timer and runs it. Returns false if there is none. */
    runNext(): boolean {
        if (!this.timers.length) return false
        const next = this.timers.reduce(
            (first, timer) => (timer.dueNs < first.dueNs ? timer : first),
            this.timers[0],
        )
        this.link.wakeAt(next.dueNs)
        if (next.everyNs) next.dueNs += next.everyNs
        else this.timers = this.timers.filter(timer => timer !== next)
        next.fire()
        return true
    }
}
