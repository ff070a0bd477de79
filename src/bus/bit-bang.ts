import { fastestNs } from "../clock.js"
import type { ModuleSpec } from "../controller/module.js"
import { HIGH, LOW, type Bytes, type Pin, type PinWriter, type Platform } from "../platform.js"
import { NO_INSTRUCTION } from "./bus.js"
import { ParallelBus, type ParallelPins } from "./parallel.js"

const WINDOW_MS = 8
/** A bare pin write is taken to last no more than this share of a turn of a padding loop. */
const BARE_WRITE_SHARE = 8
/** Runs of idle writes are cut to these lengths to stay far below DeviceScript's step limit. */
const INLINE_WRITES = 32
const WRITES_PER_YIELD = 1024
const REHEARSAL_BYTES = 128
/** As `pulsePad`, it makes `send` run only the part of its loop that lies between two bytes. */
const REHEARSE = -1

/**
 * A parallel bus for runtimes without a microsecond clock. Its unit of delay is an idle write, which sets a pin to
 * the level that it has. It times those against the millisecond clock at start-up.
 */
export class BitBangBus extends ParallelBus {
    /** Idle writes after each edge of E or RS, and after each byte. Both are zero on a slow platform. */
    private pulsePad: number = 0
    private bytePad: number = 0
    private writeNs: number = 0
    private readonly writers: PinWriter[] = []

    constructor(platform: Platform, pins: ParallelPins) {
        super(platform, pins)
        // On a 4-bit bus, the low nibble's pins are the high nibble's.
        for (let bit = 0; bit < 8; bit++)
            this.writers.push(platform.writer(pins.data[this.wide ? bit : bit & 3]))
        for (const pin of [pins.rs, pins.e, pins.e2 || pins.e]) this.writers.push(platform.writer(pin))
    }

    /**
     * On DeviceScript a call or an allocation costs as much as a whole byte, and a field as much as a pin write.
     * So this loop is unrolled, works from locals, and calls nothing but the native pin write.
     */
    async send(instruction: number, bytes: Bytes, from: number, to: number): Promise<void> {
        if (this.platform.lineOwner !== this) await this.connect()
        const { writers, pulsePad, bytePad, wide } = this
        const [db0, db1, db2, db3, db4, db5, db6, db7, rs] = writers
        const e = writers[9 + this.chip]
        const high = pulsePad === REHEARSE ? LOW : HIGH
        let held = this.held
        for (let i = instruction < 0 ? from : from - 1; i < to; i++) {
            let byte = instruction
            if (i > from) {
                byte = bytes[i]
            } else {
                if (i === from) byte = bytes[i]
                rs(i < from ? LOW : high)
                for (let n = pulsePad; n > 0; n--) e(LOW)
            }
            let changed = byte ^ held
            if (changed & 0x80) db7(byte & 0x80 ? HIGH : LOW)
            if (changed & 0x40) db6(byte & 0x40 ? HIGH : LOW)
            if (changed & 0x20) db5(byte & 0x20 ? HIGH : LOW)
            if (changed & 0x10) db4(byte & 0x10 ? HIGH : LOW)
            if (wide) {
                held = byte
            } else {
                changed = byte ^ (byte >> 4)
                held = (byte & 15) * 0x11
                e(high)
                if (pulsePad) {
                    if (pulsePad === REHEARSE) continue
                    for (let n = pulsePad; n; n--) e(HIGH)
                    for (let n = pulsePad; n; n--) e(LOW)
                }
                e(LOW)
            }
            if (changed & 8) db3(byte & 8 ? HIGH : LOW)
            if (changed & 4) db2(byte & 4 ? HIGH : LOW)
            if (changed & 2) db1(byte & 2 ? HIGH : LOW)
            if (changed & 1) db0(byte & 1 ? HIGH : LOW)
            e(HIGH)
            if (pulsePad) for (let n = pulsePad; n; n--) e(HIGH)
            e(LOW)
            if (bytePad) {
                // The call is for pins that are faster than any interpreter's.
                if (bytePad > INLINE_WRITES) await this.idle(e, LOW, bytePad)
                else for (let n = bytePad; n; n--) e(LOW)
            }
        }
        this.held = held
    }

    protected async calibrate(spec: ModuleSpec): Promise<void> {
        const self = this
        const writeNs = await fastestNs(this.platform, WINDOW_MS, async count => {
            await self.idle(self.writers[9], LOW, count)
        })
        // A slow interpreter spends the chip's execution time just getting to the next byte.
        const betweenBytesNs = writeNs * BARE_WRITE_SHARE > this.executionNs ? await this.rehearse() : 0
        const phaseNs = Math.max(spec.timing.tw, spec.timing.tc / 2)
        this.writeNs = writeNs
        this.pulsePad = writeNs > phaseNs * BARE_WRITE_SHARE ? 0 : Math.ceil(phaseNs / writeNs)
        this.bytePad = Math.max(this.pulsePad, Math.ceil((this.executionNs - betweenBytesNs) / writeNs))
    }

    protected async delay(ns: number, pin: Pin, mode: number): Promise<void> {
        if (ns * BARE_WRITE_SHARE < this.writeNs) return
        await this.idle(this.platform.writer(pin), mode, Math.ceil(ns / this.writeNs))
    }

    /** Times `send` from the end of one byte to the next rise of E, at its fastest: with no line moving. */
    private async rehearse(): Promise<number> {
        const self = this
        const { platform, wide } = this
        const zeros = platform.bytes(REHEARSAL_BYTES)
        this.wide = false
        this.pulsePad = REHEARSE
        const ns = await fastestNs(platform, WINDOW_MS, async count => {
            for (; count > 0; count -= REHEARSAL_BYTES) {
                await self.send(NO_INSTRUCTION, zeros, 0, Math.min(count, REHEARSAL_BYTES))
                if (count > REHEARSAL_BYTES) await platform.sleep(0)
            }
        })
        this.wide = wide
        return ns
    }

    private async idle(write: PinWriter, mode: number, count: number): Promise<void> {
        const platform = this.platform
        if (platform.skipWrites) {
            platform.skipWrites(count)
            count = 0
        }
        for (; count >= 0; count -= WRITES_PER_YIELD) {
            for (let n = Math.min(count, WRITES_PER_YIELD); n; n--) write(mode)
            await platform.sleep(0)
        }
    }
}
