import { wait } from "../clock.js"
import type { ModuleSpec } from "../controller/module.js"
import { HIGH, LOW, type Bytes, type Pin, type Platform } from "../platform.js"

export const POWER_UP_MS = 40
export const NO_INSTRUCTION = -1

/** The backlight's colours, as bits. A backlight of one colour is on if any is set. */
export const RED = 1
export const GREEN = 2
export const BLUE = 4

/** How a bus was described by the application. */
export interface Wiring {
    kind: string
    options: unknown
}

/** A way to reach a module. Each transfer has had its execution time before the next one begins. */
export interface Bus {
    readonly platform: Platform
    readonly wiring: Wiring
    /** A byte goes in one transfer, not as two nibbles. */
    readonly wide: boolean
    readonly readable: boolean
    /** Which chip of a 40x4 the transfers go to. */
    chip: number
    /** How long an ordinary transfer keeps the chip busy. */
    executionNs: number
    /** Throws if the module cannot go on this bus. Otherwise measures the bus and sits out power-up. */
    open(spec: ModuleSpec): Promise<void>
    /** Puts the lines at rest from any state, without a pulse on E. */
    connect(): Promise<void>
    /** One instruction transfer. A 4-bit bus sends one nibble, given in both halves of the byte. */
    pulse(byte: number): Promise<void>
    /** Sends an instruction, or NO_INSTRUCTION, and then a run of data. */
    send(instruction: number, bytes: Bytes, from: number, to: number): Promise<void>
    /** Reads data, or the busy flag and address. */
    read(data: boolean, count: number): Promise<Bytes>
    setBacklight(colours: number): Promise<void>
}

export function refuseRead(): never {
    throw new Error("reading needs R/W wired")
}

export function checkEnables(spec: ModuleSpec, hasSecond: boolean): void {
    if (spec.columns * spec.rows > 80 !== hasSecond) {
        throw new Error("a 40x4 has two chips and needs e2, which other sizes lack; this is a " + spec.name)
    }
}

export function switchBacklight(pin: Pin | undefined, colours: number): void {
    if (!pin) throw new Error("no backlight is wired: give the bus a pin, or startLcd a PWM output")
    pin.setMode(colours ? HIGH : LOW)
}

/** Pulses an ST7036's RESET, if it is wired, and waits for the chip to come up. */
export async function resetAndWait(platform: Platform, reset: Pin | undefined, ms: number): Promise<void> {
    if (reset) {
        reset.setMode(LOW)
        await wait(platform, 1)
        reset.setMode(HIGH)
    }
    await wait(platform, reset ? POWER_UP_MS : Math.max(ms, 0))
}

/** Throws unless the required pins are there, and every pin is a pin and is used once. */
export function checkPins(pins: Record<string, unknown>, required: string[], optional: string[]): void {
    const seen: Record<string, unknown> = {}
    for (const names of [required, optional]) {
        for (const name of names) {
            const pin = pins[name] as Pin
            if (names === optional && Object.keys(pins).indexOf(name) < 0) continue
            if (!pin || !pin.setMode) throw new Error(name + " must be a pin of the board, not " + pin)
            for (const other of Object.keys(seen)) {
                if (seen[other] === pin) throw new Error(name + " and " + other + " need a pin each")
            }
            seen[name] = pin
        }
    }
}
