import { ParallelBus } from "../bus/parallel.js"
import type { Bytes } from "../platform.js"
import type { AdaptedPin } from "./pins.js"
import { CLOCK_STEP_S, spin } from "./platform.js"

/** Twice the longest that any module needs between two edges of E. */
const PHASE_S = 1.2e-6
const BATCHES = 3
const BATCH_WRITES = 64

/** Sets the data lines to the low bits of a number, and then E to the bit above them. */
type PortWriter = (state: number) => void

/** A parallel bus that sets all its lines in one native call, and times each byte with `getTime()`. */
export class NativeBus extends ParallelBus {
    /** One for each chip. */
    private ports: PortWriter[] = []

    /** Espruino parses as it runs, even what it skips. So this loop is short, and works from locals. */
    async send(instruction: number, bytes: Bytes, from: number, to: number): Promise<void> {
        if (this.platform.lineOwner !== this) await this.connect()
        const put = this.ports[this.chip]
        const rs = (this.pins.rs as AdaptedPin).gpio
        const narrow = !this.wide
        const enable = 1 << this.pins.data.length
        const mask = enable - 1
        const seconds = this.executionNs / 1e9 + CLOCK_STEP_S
        const time = getTime
        const transfer = (byte: number): void => {
            if (narrow) {
                put((byte >> 4) | 16)
                put(byte >> 4)
            }
            put(byte | enable)
            put(byte & mask)
            for (byte = time() + seconds; time() < byte;);
        }
        if (instruction >= 0) {
            digitalWrite(rs, 0)
            put(0)
            transfer(instruction)
        }
        if (from < to) {
            digitalWrite(rs, 1)
            put(0)
            ;(bytes as Uint8Array).subarray(from, to).forEach(transfer)
        }
    }

    /** On a chip where even a bare native write lasts a phase of E, a write needs no wait after it. */
    protected async calibrate(): Promise<void> {
        const { e, e2, data } = this.pins
        this.ports = [e, e2 || e].map(enable => {
            const lines = data.concat(enable).map(pin => (pin as AdaptedPin).gpio)
            const put = digitalWrite.bind(undefined, lines.reverse())
            for (let batch = BATCHES; batch--;) {
                const zeros = new Uint8Array(BATCH_WRITES)
                const start = getTime()
                zeros.forEach(put)
                if (getTime() - start < BATCH_WRITES * PHASE_S + CLOCK_STEP_S) {
                    return state => {
                        put(state)
                        spin(PHASE_S)
                    }
                }
            }
            return put
        })
    }

    protected async delay(ns: number): Promise<void> {
        spin(ns / 1e9)
    }
}
