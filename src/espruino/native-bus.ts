import { ParallelBus } from "../bus/parallel.js"
import type { Bytes, Pin as DriverPin } from "../platform.js"
import type { AdaptedPin } from "./pins.js"
import { CLOCK_STEP_S, spin } from "./platform.js"

/** The longest that any module needs E to stay high or low, which is also more than any setup or hold time. */
const PHASE_S = 0.6e-6
/** A phase is this many writes of E. */
const PHASE_WRITES = 6
const E_HIGH = (1 << PHASE_WRITES) - 1
/** Where a second nibble starts, counted from the first. */
const NIBBLE_BITS = 4 + 2 * PHASE_WRITES
/** Covers the cost of the call around the writes. */
const MARGIN = 2.5
const BATCHES = 3
const BATCH_CALLS = 32

/** Writes a sequence of pins, lowest bit first: RS, the data lines, E high, E low, and then any second nibble. */
type Sequence = (levels: number) => void
type Transfer = (byte: number) => void

interface Transfers {
    instruction: Transfer
    datum: Transfer
    lone: Transfer
}

function gpioOf(pin: DriverPin): Pin {
    return (pin as AdaptedPin).gpio
}

/** One native call, on a chip whose writes are measured to be slow enough. Otherwise it waits around each edge of E. */
function sequence(rs: Pin, data: Pin[], e: Pin): Sequence {
    const half = data.concat(new Array(2 * PHASE_WRITES).fill(e))
    const pins = [rs].concat(half, data.length < 8 ? half : [])
    const native = digitalWrite.bind(undefined, pins.slice().reverse())
    const zeros = new Uint8Array(BATCH_CALLS)
    for (let batch = BATCHES; batch--;) {
        const start = getTime()
        zeros.forEach(native)
        if (
            getTime() - start >
            pins.length * ((BATCH_CALLS * MARGIN * PHASE_S) / PHASE_WRITES) + CLOCK_STEP_S
        )
            continue
        return levels => {
            let wasHigh = 0
            for (const pin of pins) {
                const edge = pin === e && (levels & 1) !== wasHigh
                if (edge) spin(PHASE_S)
                digitalWrite(pin, levels & 1)
                if (edge && !(wasHigh ^= 1)) spin(PHASE_S)
                levels >>= 1
            }
        }
    }
    return native
}

/** Multiplying by `spread` moves a byte's nibbles to their places. Espruino parses as it runs, so this is kept short. */
function transfer(
    write: Sequence,
    spread: number,
    levels: number,
    seconds: number,
    time: () => number,
): Transfer {
    return byte => {
        write((((byte * spread) >> 4) << 1) | levels)
        for (byte = time() + seconds; time() < byte;);
    }
}

/** A parallel bus that sends a byte in one native call, and times its execution with `getTime()`. */
export class NativeBus extends ParallelBus {
    /** For each chip. */
    private transfers!: Transfers[]

    async send(instruction: number, bytes: Bytes, from: number, to: number): Promise<void> {
        if (this.platform.lineOwner !== this) await this.connect()
        const transfers = this.transfers[this.chip]
        if (instruction >= 0) transfers.instruction(instruction)
        if (from < to) (bytes as Uint8Array).subarray(from, to).forEach(transfers.datum)
    }

    override async pulse(byte: number): Promise<void> {
        if (this.platform.lineOwner !== this) await this.connect()
        this.transfers[this.chip].lone(byte)
    }

    protected async calibrate(): Promise<void> {
        const { pins, wide } = this
        const seconds = this.executionNs / 1e9 + CLOCK_STEP_S
        const onePulse = E_HIGH << (1 + pins.data.length)
        // The high nibble's copy beside the low one falls on bits that raise E anyway.
        const spread = wide ? 16 : 1 + (16 << NIBBLE_BITS)
        const pulses = wide ? onePulse : onePulse | (onePulse << NIBBLE_BITS)
        this.transfers = (pins.e2 ? [pins.e, pins.e2] : [pins.e]).map(e => {
            const write = sequence(gpioOf(pins.rs), pins.data.map(gpioOf), gpioOf(e))
            return {
                instruction: transfer(write, spread, pulses, seconds, getTime),
                datum: transfer(write, spread, pulses | 1, seconds, getTime),
                lone: transfer(write, wide ? 16 : 1, onePulse, seconds, getTime),
            }
        })
    }

    protected async delay(ns: number): Promise<void> {
        spin(ns / 1e9)
    }
}
