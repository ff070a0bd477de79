import { POWER_UP_MS, type Bus } from "../bus/bus.js"
import { now, wait } from "../clock.js"
import type { Bytes } from "../platform.js"
import * as code from "./codes.js"
import type { Extension, ModuleSpec } from "./module.js"

const NOMINAL_KHZ = 270
/** The HD44780 wants 4.1 ms after the first wake-up. */
const WAKE_MS = 5
export const FOLLOWER_MS = 200
const BUSY_TIMEOUT_MS = 100

/** An address is the Set DDRAM Address instruction, plus this for a 40x4's second chip. */
export const SECOND_CHIP = 0x100
export const UNKNOWN = -1

export function chipCount(spec: ModuleSpec): number {
    return spec.columns * spec.rows > 80 ? 2 : 1
}

/** The protocol of one module: starting it, waiting for it, and the modes that it should be in. */
export class Controller {
    /** Where the address counter is. */
    address: number = UNKNOWN
    /** The address at which a cursor is showing. */
    cursorAt: number = UNKNOWN
    /** Raw instructions were sent, so the modes and both memories are unknown. */
    disturbed: boolean = false
    /** A transfer failed, so the nibble phase is unknown too. */
    lost: boolean = false
    /** The flags of Display Control. */
    control: number = code.DISPLAY_ON
    functionSet: number
    readonly chips: number
    readonly extension: Extension | undefined
    private readonly clearMs: number

    constructor(
        readonly bus: Bus,
        spec: ModuleSpec,
        oscillatorKHz: number,
    ) {
        const lines = spec.rows > 1 || spec.split ? code.TWO_LINES : 0
        this.functionSet = code.FUNCTION_SET | (bus.wide ? code.EIGHT_BIT : 0) | lines
        this.chips = chipCount(spec)
        this.extension = spec.extension
        this.clearMs = (spec.timing.clear * NOMINAL_KHZ) / oscillatorKHz / 1e6
        bus.executionNs = Math.ceil((spec.timing.data * NOMINAL_KHZ) / oscillatorKHz)
    }

    /** Initialises a chip that has just powered up, or that a restart left in any state. */
    async start(): Promise<void> {
        await this.wake(0x3332)
        await this.command(code.DISPLAY_CONTROL)
        await this.command(code.CLEAR)
        await this.restoreModes(FOLLOWER_MS)
    }

    /**
     * Regains the nibble phase of a display in use. The datasheet's 3, 3, 3, 2 would drop a healthy chip to one line.
     * It takes 8, 3, 8, 2 as two harmless addresses, while a chip out of step or in 8-bit mode finds the 3 and the 2.
     */
    async resynchronise(): Promise<void> {
        await this.wake(0x8382)
        this.lost = false
    }

    /** Sits out a reset that may have just begun. */
    async settle(): Promise<void> {
        await wait(this.bus.platform, POWER_UP_MS + this.clearMs)
    }

    /** Sends every mode again, and undoes any display shift. */
    async restoreModes(settlingMs: number): Promise<void> {
        await this.command(this.functionSet)
        if (this.extension) {
            await this.extension.restore(this)
            await wait(this.bus.platform, settlingMs)
        }
        await this.command(code.ENTRY_MODE | code.INCREMENT)
        await this.hideCursor()
        await this.command(code.HOME)
        this.address = UNKNOWN
        this.disturbed = false
    }

    /** Sends an instruction to every chip. */
    async command(instruction: number): Promise<void> {
        for (let chip = 0; chip < this.chips; chip++) await this.commandChip(chip, instruction)
    }

    async commandChip(chip: number, instruction: number): Promise<void> {
        const bus = this.bus
        bus.chip = chip
        await bus.send(instruction, undefined as unknown as Bytes, 0, 0)
        if (instruction >= code.ENTRY_MODE) return
        // Only clear and home last long enough for polling to beat waiting.
        if (!bus.readable) return await wait(bus.platform, this.clearMs)
        const deadline = (await now(bus.platform)) + BUSY_TIMEOUT_MS + this.clearMs
        for (;;) {
            const late = (await now(bus.platform)) > deadline
            if ((await this.status()) < code.BUSY_FLAG) return
            if (late) throw new Error("the LCD stays busy: check its power and the R/W, E and DB7 wires")
        }
    }

    /** The busy flag and address counter of the selected chip. */
    async status(): Promise<number> {
        return (await this.bus.read(false, 1))[0]
    }

    async hideCursor(): Promise<void> {
        await this.command(code.DISPLAY_CONTROL | (this.control & code.DISPLAY_ON))
        this.cursorAt = UNKNOWN
    }

    async showCursor(address: number): Promise<void> {
        const chip = address >> 8
        if (this.cursorAt !== UNKNOWN && this.cursorAt >> 8 !== chip) await this.hideCursor()
        if (this.address !== address) await this.commandChip(chip, address & 0xff)
        if (this.cursorAt === UNKNOWN) await this.commandChip(chip, code.DISPLAY_CONTROL | this.control)
        this.address = this.cursorAt = address
    }

    /** An 8-bit bus sends its function set in place of each nibble, which leaves a healthy chip as it is. */
    private async wake(nibbles: number): Promise<void> {
        const bus = this.bus
        await bus.connect()
        for (let shift = 12; shift >= 0; shift -= 4) {
            for (let chip = 0; chip < this.chips; chip++) {
                bus.chip = chip
                await bus.pulse(bus.wide ? this.functionSet : ((nibbles >> shift) & 15) * 0x11)
            }
            // The first may complete half of a Return Home.
            if (shift >= 8) await wait(bus.platform, shift === 12 ? Math.max(WAKE_MS, this.clearMs) : 1)
        }
        await this.command(this.functionSet)
    }
}
