import { fastestNs } from "../clock.js"
import type { Target } from "./target.js"
import { HIGH, LOW, type Bytes, type Pin, type Platform } from "../platform.js"
import { NO_INSTRUCTION } from "./bus.js"
import { ParallelBus, type ParallelPins } from "./parallel.js"

/** A pin's `setMode`, bound to the pin. */
type PinWriter = (mode: number) => void

const WINDOW_MS = 8
/** A bare pin write is taken to last no more than this share of a turn of a padding loop. */
const BARE_WRITE_SHARE = 8
/** Runs of idle writes are cut to these lengths to stay far below DeviceScript's step limit. */
const INLINE_WRITES = 32
const WRITES_PER_YIELD = 4096
/** As `pulsePad`, it makes `send` run only the part of its loop that lies between two bytes. */
const REHEARSE = -1

/**
 * A parallel bus for runtimes without a microsecond clock. Its unit of delay is an idle write, which sets a pin to
 * the level that it has. It times those against the millisecond clock at start-up.
 */
export class BitBangBus extends ParallelBus {
    /** Idle writes after each edge of E, and after each byte. Both are zero on a slow platform. */
    private pulsePad!: number
    private bytePad!: number
    private writeNs!: number
    /** The pin writers of DB0–DB7, RS, E and E2. */
    private readonly writers: PinWriter[] = []

    constructor(
        platform: Platform,
        pins: ParallelPins,
        private readonly writerOf: (pin: Pin) => PinWriter,
    ) {
        super(platform, pins)
        const data = pins.data
        const controls = [pins.rs, pins.e, pins.e2 || pins.e]
        // On a 4-bit bus, the low nibble's pins are the high nibble's.
        for (let i = 0; i < 11; i++)
            this.writers[i] = writerOf(i < 8 ? data[i % data.length] : controls[i - 8])
    }

    /**
     * On DeviceScript a call or an allocation can cost as much as a whole byte, and a test nearly as much as a pin
     * write. So this loop is unrolled, works from locals, and calls nothing but the native pin write.
     */
    async send(chip: number, instruction: number, bytes: Bytes, from: number, to: number): Promise<void> {
        if (this.platform.lineOwner !== this) await this.connect()
        const { writers, pulsePad, bytePad } = this
        const [db0, db1, db2, db3, db4, db5, db6, db7, rs] = writers
        const e = writers[9 + chip]
        const narrow = !this.wide
        let lineCount = 4
        let high = HIGH
        if (!narrow) lineCount = 8
        if (pulsePad === REHEARSE) high = LOW
        // The instruction is a run of its own. `from` is always the byte after the one that is being sent.
        let first = instruction
        let end = from
        if (instruction >= 0) {
            rs(LOW)
        } else {
            if (from === to) return
            rs(high)
            first = bytes[from++]
            end = to
        }
        // Half a phase of E is more than any module's setup time.
        if (pulsePad) for (let n = (pulsePad + 1) >> 1; n; n--) e(LOW)
        // The bytes as one stream of bits, in which each bit follows the one `lineCount` before it on its line.
        let bits = (this.held << 8) | first
        for (; ; from++) {
            const changed = bits ^ (bits >> lineCount)
            if (changed & 0x80)
                if (bits & 0x80) db7(HIGH)
                else db7(LOW)
            if (changed & 0x40)
                if (bits & 0x40) db6(HIGH)
                else db6(LOW)
            if (changed & 0x20)
                if (bits & 0x20) db5(HIGH)
                else db5(LOW)
            if (changed & 0x10)
                if (bits & 0x10) db4(HIGH)
                else db4(LOW)
            if (narrow) {
                e(high)
                if (pulsePad) {
                    if (pulsePad === REHEARSE) {
                        if (from === end) break
                        continue
                    }
                    for (let n = pulsePad; n; n--) e(HIGH)
                    for (let n = pulsePad; n; n--) e(LOW)
                }
                e(LOW)
            }
            if (changed & 0x08)
                if (bits & 0x08) db3(HIGH)
                else db3(LOW)
            if (changed & 0x04)
                if (bits & 0x04) db2(HIGH)
                else db2(LOW)
            if (changed & 0x02)
                if (bits & 0x02) db1(HIGH)
                else db1(LOW)
            if (changed & 0x01)
                if (bits & 0x01) db0(HIGH)
                else db0(LOW)
            e(HIGH)
            if (bytePad) {
                for (let n = pulsePad; n; n--) e(HIGH)
                if (bytePad > INLINE_WRITES) {
                    // These pins are faster than any interpreter's.
                    await this.idle(e, LOW, bytePad)
                    await this.platform.breathe()
                } else {
                    for (let n = bytePad; n; n--) e(LOW)
                }
            }
            e(LOW)
            if (from === end) {
                if (from === to) break
                rs(HIGH)
                if (pulsePad) for (let n = (pulsePad + 1) >> 1; n; n--) e(LOW)
                end = to
            }
            bits = (bits << 8) | bytes[from]
        }
        this.held = bits
    }

    async pulse(chip: number, byte: number): Promise<void> {
        const wide = this.wide
        this.wide = true
        await this.send(chip, byte, undefined as unknown as Bytes, 0, 0)
        this.wide = wide
    }

    protected async calibrate(target: Target): Promise<void> {
        const self = this
        const { platform, executionNs, wide } = this
        const writeNs = await fastestNs(
            platform,
            WINDOW_MS,
            async n => await self.idle(self.writers[9], LOW, n),
        )
        let missingNs = executionNs
        // A slow interpreter spends the execution time just getting to the next byte. To learn how much of it, the loop
        // is timed from the end of one byte to the next rise of E, at its fastest: with no line moving.
        if (writeNs * BARE_WRITE_SHARE > executionNs) {
            this.wide = false
            this.pulsePad = REHEARSE
            missingNs -= await fastestNs(
                platform,
                WINDOW_MS,
                async n => await self.send(0, NO_INSTRUCTION, platform.bytes(n), 0, n),
            )
            this.wide = wide
        }
        const phaseNs = Math.max(target.timing.tw, target.timing.tc / 2)
        this.writeNs = writeNs
        this.pulsePad = writeNs > phaseNs * BARE_WRITE_SHARE ? 0 : Math.ceil(phaseNs / writeNs)
        this.bytePad = Math.max(this.pulsePad, Math.ceil(missingNs / writeNs))
    }

    protected async delay(ns: number, pin: Pin, mode: number): Promise<void> {
        await this.idle(this.writerOf(pin), mode, Math.ceil(ns / this.writeNs))
    }

    /** It does not yield after its writes, which `fastestNs` needs, nor at all in a delay as short as a pulse. */
    private async idle(write: PinWriter, mode: number, count: number): Promise<void> {
        const platform = this.platform
        if (platform.skipWrites && count) {
            write(mode)
            return platform.skipWrites(count - 1)
        }
        for (; count > WRITES_PER_YIELD; count -= WRITES_PER_YIELD) {
            for (let n = WRITES_PER_YIELD; n; n--) write(mode)
            await platform.sleep(0)
        }
        for (; count > 0; count--) write(mode)
    }
}
