import { fail } from "../check.js"
import type { Target } from "./target.js"
import { HIGH, LOW, PULL_UP, type Bytes, type Pin, type Platform } from "../platform.js"
import { checkEnables, checkPin, POWER_UP_MS, NO_RW, pulseReset, switchBacklight } from "./bus.js"
import type { Bus, Wiring } from "./bus.js"
import { now, wait } from "../clock.js"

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

/**
 * What all parallel buses share. A subclass supplies the fast writes and the short delays.
 * @devsWhenUsed
 */
export abstract class ParallelBus implements Bus {
    protected executionNs!: number
    wide: boolean
    readonly readable: boolean
    readonly wiring: Wiring
    /** Its lowest four or eight bits are what the data lines hold. */
    protected held!: number

    constructor(
        readonly platform: Platform,
        protected readonly pins: ParallelPins,
    ) {
        const width = pins?.data?.length
        if (width !== 4 && width !== 8) fail("data", "4 pins (DB4-DB7) or 8 (DB0-DB7)", width)
        const used: unknown[] = []
        for (const name of Object.keys(Object.assign({ rs: 0, e: 0 }, pins))) {
            if (name === "data") for (let i = 0; i < width; i++) checkPin(used, `data[${i}]`, pins.data[i])
            else if (name !== "levelShifter") checkPin(used, name, pins[name as "rs"])
        }
        // Both interpreters find a field sooner than a method.
        this.send = this.send
        this.wide = width === 8
        this.readable = !!pins.rw
        this.wiring = { kind: "parallel", options: pins }
        // At once, so that this display ignores another that shares its data lines and starts first.
        pins.e.setMode(LOW)
        pins.e2?.setMode(LOW)
    }

    abstract pulse(chip: number, byte: number): Promise<void>

    abstract send(chip: number, instruction: number, bytes: Bytes, from: number, to: number): Promise<void>

    /** Works out the padding that the module needs on this platform. It must not move a line. */
    protected abstract calibrate(target: Target): Promise<void>

    /** Waits at least `ns`, for which it may write `mode` to a pin that has it already. */
    protected abstract delay(ns: number, pin: Pin, mode: number): Promise<void>

    pace(executionNs: number): void {
        this.executionNs = executionNs
    }

    async open(target: Target, executionNs: number, lit: boolean): Promise<void> {
        this.executionNs = executionNs
        const { pins, platform } = this
        checkEnables(target, !!pins.e2)
        if (pins.rw && target.volts > 4 && !pins.levelShifter) {
            throw new Error("reading 5 V harms 3.3 V pins: ground R/W, or declare a levelShifter")
        }
        pins.backlight?.setMode(lit ? HIGH : LOW)
        if (pins.reset) await pulseReset(platform, pins.reset)
        const ready = (await now(platform)) + POWER_UP_MS + 1
        await this.connect()
        pins.csb?.setMode(LOW)
        await this.calibrate(target)
        await wait(platform, Math.max(0, ready - (await now(platform))))
    }

    /** Makes every line a low output. */
    async connect(): Promise<void> {
        this.setLines(LOW, LOW, LOW)
        this.held = 0
        this.platform.lineOwner = this
    }

    async read(chip: number, isData: boolean, count: number): Promise<Bytes> {
        const { data, rw, e, e2 } = this.pins
        if (!rw) throw new Error(NO_RW)
        const enable = chip ? (e2 as Pin) : e
        const bytes = this.platform.bytes(count)
        this.platform.lineOwner = undefined
        // With pull-ups, a module that is not there reads as busy.
        this.setLines(HIGH, isData ? HIGH : LOW, PULL_UP)
        await this.delay(BUSY_FLAG_DELAY_NS, rw, HIGH)
        for (let bits = 0; bits < count * 8;) {
            enable.setMode(HIGH)
            await this.delay(READ_STEP_NS, rw, HIGH)
            for (let line = data.length; line--; bits++)
                bytes[bits >> 3] |= (data[line].value as number) << (~bits & 7)
            enable.setMode(LOW)
            // After a status read, this also covers the half period that must follow the flag.
            await this.delay(bits & 7 ? READ_STEP_NS : this.executionNs, rw, HIGH)
            if (!(bits & 7)) await this.platform.breathe()
        }
        return bytes
    }

    async setBacklight(red: number, green: number, blue: number): Promise<void> {
        switchBacklight(this.pins.backlight, red + green + blue)
    }

    /** No bus yields while its E is high. So E is low, no module drives a line, and the order does not matter. */
    private setLines(rw: number, rs: number, data: number): void {
        const pins = this.pins
        pins.rw?.setMode(rw)
        pins.rs.setMode(rs)
        for (const pin of pins.data) pin.setMode(data)
    }
}
