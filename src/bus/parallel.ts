import { fail } from "../check.js"
import type { ModuleSpec } from "../controller/module.js"
import { HIGH, LOW, PULL_UP, type Bytes, type Pin, type Platform } from "../platform.js"
import { checkEnables, checkPins, POWER_UP_MS, refuseRead, resetAndWait, switchBacklight } from "./bus.js"
import type { Bus, Wiring } from "./bus.js"
import { now } from "../clock.js"

/** The pins of a module that is wired straight to the microcontroller. */
export interface ParallelPins<P = Pin> {
    rs: P
    e: P
    /** DB4–DB7 or DB0–DB7, lowest first. */
    data: P[]
    /** Leave it out when R/W is grounded. */
    rw?: P
    /** The second enable of a 40x4. */
    e2?: P
    /** An ST7036's RESET and CSB. */
    reset?: P
    csb?: P
    /** Switches the backlight on when high. */
    backlight?: P
    /** Declares that the pins are safe from the module's supply voltage, which it drives when read. */
    levelShifter?: boolean
}

/** The ST7066U's busy flag cannot be trusted sooner after an instruction. */
const BUSY_FLAG_DELAY_NS = 80000
/** Longer than every module's E cycle, pulse width, setup time and data delay. */
const READ_STEP_NS = 1200

/** What all parallel buses share. A subclass supplies the fast writes and the short delays. */
export abstract class ParallelBus implements Bus {
    chip: number = 0
    executionNs: number = 0
    wide: boolean
    readonly readable: boolean
    readonly wiring: Wiring
    /** What DB4–DB7 hold, and on an 8-bit bus DB0–DB3. */
    protected held: number = 0

    constructor(
        readonly platform: Platform,
        protected readonly pins: ParallelPins,
    ) {
        const data = pins && pins.data
        const width = data && data.length
        if (width !== 4 && width !== 8) fail("data", "4 pins (DB4-DB7) or 8 (DB0-DB7)", width)
        const named: Record<string, unknown> = Object.assign({}, pins as unknown as Record<string, unknown>)
        const required = ["rs", "e"]
        for (let i = 0; i < width; i++) {
            required.push("data[" + i + "]")
            named[required[i + 2]] = data[i]
        }
        checkPins(named, required, ["rw", "e2", "reset", "csb", "backlight"])
        this.wide = width === 8
        this.readable = !!pins.rw
        this.wiring = { kind: "parallel", options: pins }
        // At once, so that this display ignores another that shares its data lines and starts first.
        for (const pin of [pins.e, pins.e2]) if (pin) pin.setMode(LOW)
    }

    abstract send(instruction: number, bytes: Bytes, from: number, to: number): Promise<void>

    /** Works out the padding that the module needs on this platform. It must not move a line. */
    protected abstract calibrate(spec: ModuleSpec): Promise<void>

    /** Waits at least `ns`, for which it may write `mode` to a pin that has it already. */
    protected abstract delay(ns: number, pin: Pin, mode: number): Promise<void>

    async open(spec: ModuleSpec): Promise<void> {
        const { pins, platform } = this
        checkEnables(spec, !!pins.e2)
        if ((pins.reset || pins.csb) && !spec.extension) throw new Error("only an ST7036 has reset and csb")
        if (pins.rw && spec.volts > 3.6 && !pins.levelShifter) {
            throw new Error(
                "reading a 5 V module harms 3.3 V pins: ground R/W, or fit and declare a levelShifter",
            )
        }
        const ready = (await now(platform)) + POWER_UP_MS + 1
        await this.connect()
        if (pins.csb) pins.csb.setMode(LOW)
        if (pins.backlight) pins.backlight.setMode(HIGH)
        await this.calibrate(spec)
        await resetAndWait(platform, pins.reset, ready - (await now(platform)))
    }

    /** Makes every line a low output. R/W goes first, so that the module has let go of the data lines. */
    async connect(): Promise<void> {
        const pins = this.pins
        if (pins.rw) pins.rw.setMode(LOW)
        pins.rs.setMode(LOW)
        for (const pin of pins.data) pin.setMode(LOW)
        this.held = 0
        this.platform.lineOwner = this
    }

    async pulse(byte: number): Promise<void> {
        const wide = this.wide
        this.wide = true
        await this.send(byte, undefined as unknown as Bytes, 0, 0)
        this.wide = wide
    }

    async read(data: boolean, count: number): Promise<Bytes> {
        const pins = this.pins
        const rw = pins.rw || refuseRead()
        const e = (this.chip && pins.e2) || pins.e
        const bytes = this.platform.bytes(count)
        this.platform.lineOwner = undefined
        // With pull-ups, a module that is not there reads as busy.
        for (const pin of pins.data) pin.setMode(PULL_UP)
        pins.rs.setMode(data ? HIGH : LOW)
        rw.setMode(HIGH)
        await this.delay(data ? READ_STEP_NS : BUSY_FLAG_DELAY_NS, rw, HIGH)
        for (let i = 0; i < count; i++) {
            for (let bits = pins.data.length; bits <= 8; bits += 4) {
                e.setMode(HIGH)
                await this.delay(READ_STEP_NS, rw, HIGH)
                let value = 0
                for (let bit = pins.data.length; bit--;)
                    value = (value << 1) | (pins.data[bit].value as number)
                bytes[i] = (bytes[i] << 4) | value
                e.setMode(LOW)
                // After a status read, this also covers the half period that must follow the flag.
                await this.delay(bits < 8 ? READ_STEP_NS : this.executionNs, rw, HIGH)
            }
        }
        return bytes
    }

    async setBacklight(colours: number): Promise<void> {
        switchBacklight(this.pins.backlight, colours)
    }
}
