import type { Drive } from "../../../wiring/harness.js"
import type { Operations, PinChange, Reply, Request } from "../protocol.js"

/** Sends a request to the host, and blocks until it replies. */
export type Transport = (request: Request) => Reply

const MOST_CHANGES = 200
const CLOCK_STEP_NS = 1000
/** A long spin takes ever longer strides, and so overshoots by at most this share. */
const STRIDE_SHARE = 1 / 64

/** The guest's virtual time and pins, and its line to the host. */
export class Link {
    nowNs = 0
    requests = 0
    private pinNs = 0
    private limitNs = 0
    private pinOperations = 0
    private changes: PinChange[] = []
    private readonly drives: Drive[] = []
    /** When the application began to do nothing but read the clock. */
    private spinStartNs: number | undefined

    constructor(private readonly transport: Transport) {
        this.ask("sync")
    }

    ask<K extends keyof Operations>(
        operation: K,
        ...args: Parameters<Operations[K]>
    ): ReturnType<Operations[K]> {
        const { changes, nowNs, pinOperations } = this
        const reply = this.transport({ changes, nowNs, pinOperations, operation, args })
        this.requests++
        this.changes = []
        this.pinOperations = 0
        this.nowNs = reply.nowNs
        this.pinNs = reply.pinNs
        this.limitNs = reply.limitNs
        if (operation !== "sync") this.spinStartNs = undefined
        return reply.result as ReturnType<Operations[K]>
    }

    /** Lets time pass, and stops on the way wherever the host wants it to. */
    advanceTo(atNs: number): void {
        while (atNs >= this.limitNs) {
            this.nowNs = Math.max(this.nowNs, this.limitNs)
            this.ask("sync")
        }
        if (atNs > this.nowNs) this.nowNs = atNs
    }

    /** As `advanceTo`, after which a reading of the clock is not part of a spin. */
    wakeAt(atNs: number): void {
        this.advanceTo(atNs)
        this.spinStartNs = undefined
    }

    /** One pin operation. */
    setPin(gpio: number, drive: Drive): void {
        this.wakeAt(this.nowNs + this.pinNs)
        this.pinOperations++
        if (this.drives[gpio] === drive) return
        this.drives[gpio] = drive
        if (this.changes.push([this.nowNs, gpio, drive]) > MOST_CHANGES) this.ask("sync")
    }

    /** In seconds. The first reading is free, which is the hardest case; each further one makes time pass. */
    getTime(): number {
        const { nowNs, spinStartNs } = this
        if (spinStartNs === undefined) this.spinStartNs = nowNs
        else this.advanceTo(nowNs + Math.max(CLOCK_STEP_NS, Math.round((nowNs - spinStartNs) * STRIDE_SHARE)))
        return (Math.floor(this.nowNs / CLOCK_STEP_NS) * CLOCK_STEP_NS) / 1e9
    }
}
