import { failBus, NO_INSTRUCTION, POWER_UP_MS, type Bus } from "../bus/bus.js"
import { now, wait } from "../clock.js"
import type { Bytes } from "../platform.js"
import { countChips, rowAddresses, SECOND_CHIP, SECOND_LINE } from "./addresses.js"
import * as code from "./codes.js"
import type { Extension, ModuleSpec } from "./module.js"

export const SLOWEST_KHZ = 190
export const FOLLOWER_MS = 200
const NOMINAL_KHZ = 270
/** With a clear's time, this makes the 4.1 ms that the HD44780 wants after the first wake-up. */
const WAKE_MS = 3
const BUSY_TIMEOUT_MS = 100
const UNKNOWN = -1
const CURSOR = code.CURSOR_ON | code.BLINK_ON

/**
 * The protocol of one module: starting it, waiting for it, its memories, and the modes that it should be in.
 * @devsWhenUsed
 */
export class Controller {
    readonly chips: number
    readonly extension: Extension | undefined
    /** How long a chip that has just reset takes no notice of the bus. */
    readonly resetMs: number
    /** Change it through `setFunction`. */
    functionSet: number
    private readonly rows: number[]
    /** How many cells of a row follow each other in the chip's memory. */
    private readonly lineLength: number
    private readonly clearMs: number
    private readonly executionNs: number
    /** The flags of Display Control. */
    private control: number = code.DISPLAY_ON
    /** Where the address counter is. */
    private address: number = UNKNOWN
    /** The chip that is showing a cursor. */
    private cursorChip: number = UNKNOWN
    /** How it is to start. */
    private clears: boolean = true
    private lit: boolean = true
    private isOpen: boolean = false

    constructor(
        readonly bus: Bus,
        readonly spec: ModuleSpec,
        oscillatorKHz: number,
    ) {
        // Reading `.clear` would keep `Lcd.clear` in every DeviceScript application.
        const clearNs = spec.timing["clear"]
        const lines = spec.rows > 1 || spec.halved ? code.TWO_LINES : 0
        this.functionSet = code.FUNCTION_SET | (bus.wide ? code.EIGHT_BIT : 0) | lines
        // Both interpreters find a field sooner than a method.
        this.write = this.write
        this.chips = countChips(spec)
        this.rows = rowAddresses(spec)
        this.lineLength = spec.halved ? spec.columns / 2 : spec.columns
        this.extension = spec.extension
        this.clearMs = (clearNs * NOMINAL_KHZ) / oscillatorKHz / 1e6
        this.resetMs = POWER_UP_MS + this.clearMs
        this.executionNs = Math.ceil((spec.timing.data * NOMINAL_KHZ) / oscillatorKHz)
    }

    /** Opens the bus, and initialises a chip that has just powered up or that a restart left in any state. */
    async start(clear: boolean, lit: boolean): Promise<void> {
        this.clears = clear
        this.lit = lit
        await this.bus.open(this.spec, this.executionNs, lit)
        this.isOpen = true
        await this.wake(true, clear)
        await this.setModes(true, clear)
    }

    /** Starts a display that was missing before. */
    async ensureOpen(): Promise<void> {
        if (!this.isOpen) await this.start(this.clears, this.lit)
    }

    /** Regains the phase and modes of a display in use. Allow `resetMs` first. */
    async recover(): Promise<void> {
        if (!this.isOpen) return await this.ensureOpen()
        await this.wake(false, false)
        await this.setModes(false, false)
    }

    /** Brings a chip on an open bus into step. It may be written to before `setModes` does the rest. */
    async wake(starting: boolean, clear: boolean): Promise<void> {
        const extension = this.extension
        this.address = UNKNOWN
        await this.bus.connect()
        if (extension?.synchronise) await extension.synchronise(this, starting)
        // The datasheet's 3, 3, 3, 2 would drop a healthy chip to one line. It takes 8, 3, 8, 2 as two harmless
        // addresses, while a chip that is out of step or in 8-bit mode finds the 3 and the 2.
        else await this.pulseNibbles(clear ? 0x3332 : 0x8382)
        // A chip that has just reset must have this before any other instruction.
        await this.command(this.functionSet)
    }

    /** Sends every other mode to a chip that is in step and has had its Function Set. */
    async setModes(starting: boolean, clear: boolean): Promise<void> {
        if (this.extension) await this.extension.restore(this, starting ? FOLLOWER_MS : 0)
        await this.command(clear ? code.CLEAR : code.HOME)
        await this.command(code.ENTRY_MODE | code.INCREMENT)
        await this.hideCursor()
        this.address = UNKNOWN
    }

    /** Sends an instruction to every chip. */
    async command(instruction: number): Promise<void> {
        for (let chip = 0; chip < this.chips; chip++) await this.commandChip(chip, instruction)
    }

    async commandChip(chip: number, instruction: number): Promise<void> {
        const { bus, clearMs } = this
        if (!this.isOpen) await this.ensureOpen()
        await bus.send(chip, instruction, undefined as unknown as Bytes, 0, 0)
        if (instruction >= code.ENTRY_MODE) return
        // Only clear and home last long enough for polling to beat waiting.
        if (!bus.readable) return await wait(bus.platform, clearMs)
        for (const deadline = (await now(bus.platform)) + BUSY_TIMEOUT_MS + clearMs; ;) {
            await bus.platform.breathe()
            const late = bus.platform.millis() > deadline
            if ((await bus.read(chip, false, 1))[0] < code.BUSY_FLAG) return
            if (late) this.fail("stays busy", "check power, R/W, E and DB7")
        }
    }

    /** Writes the codes from `from` to `to` to the same columns of a row. */
    async write(row: number, codes: Bytes, from: number, to: number): Promise<void> {
        let address = this.rows[row] + from
        if (to > this.lineLength) {
            if (from < this.lineLength) await this.write(row, codes, from, (from = this.lineLength))
            address = this.addressOf(from, row)
        }
        if (this.cursorChip >= 0) await this.hideCursor()
        let instruction = address & 0xff
        if (address === this.address) instruction = NO_INSTRUCTION
        await this.bus.send(address >> 8, instruction, codes, from, to)
        // The counter does run on from a 20x4's first row to its third, but on the wires that looks like a mistake.
        if (to === this.lineLength) this.address = UNKNOWN
        else this.address = address + to - from
    }

    /** Reads cells back. They must not span the middle of a halved row. */
    async readCells(row: number, from: number, count: number): Promise<Bytes> {
        return await this.readAt(this.addressOf(from, row), count)
    }

    glyphHeight(): number {
        return this.functionSet & code.TALL && this.spec.chip !== "ST7036" ? 11 : 8
    }

    /** Gives a slot its rows of dots, on every chip. */
    async writeGlyph(slot: number, dots: Bytes): Promise<void> {
        if (this.cursorChip >= 0) await this.hideCursor()
        this.address = UNKNOWN
        for (let chip = 0; chip < this.chips; chip++)
            await this.bus.send(chip, code.SET_CGRAM + slot * 8, dots, 0, this.glyphHeight())
        await this.bus.platform.breathe()
    }

    async holdsGlyph(slot: number, dots: Bytes): Promise<boolean> {
        for (let chip = 0; chip < this.chips; chip++) {
            const read = await this.readAt(chip * SECOND_CHIP + code.SET_CGRAM + slot * 8, this.glyphHeight())
            for (let y = 0; y < read.length; y++) if ((read[y] & 31) !== dots[y]) return false
        }
        return true
    }

    /** Whether the chip is ready, with its address counter where it was left. */
    async isInStep(): Promise<boolean> {
        const { address, bus } = this
        await bus.connect()
        const status = (await bus.read(Math.max(address, 0) >> 8, false, 1))[0]
        return address === UNKNOWN ? status < code.BUSY_FLAG : status === (address & 0x7f)
    }

    /** Sets those flags of Function Set that are in `mask`, for the next time that it is sent. */
    setFunction(mask: number, flags: number): void {
        this.functionSet = (this.functionSet & ~mask) | flags
    }

    /** Sets those flags of Display Control that are in `mask`. A cursor appears at the next `showCursor`. */
    async switchDisplay(mask: number, flags: number): Promise<void> {
        const before = this.control
        this.control = (before & ~mask) | flags
        if (this.control !== before) await this.hideCursor()
    }

    async light(red: number, green: number, blue: number): Promise<void> {
        this.lit = red + green + blue > 0
        if (!this.isOpen) await this.ensureOpen()
        await this.bus.setBacklight(red, green, blue)
    }

    /** Call it after each write. It does nothing unless a cursor is switched on. */
    async showCursor(column: number, row: number): Promise<void> {
        if (!(this.control & CURSOR)) return
        const address = this.addressOf(Math.min(column, this.spec.columns - 1), row)
        const chip = address >> 8
        if (this.cursorChip >= 0 && this.cursorChip !== chip) await this.hideCursor()
        if (this.address !== address) await this.commandChip(chip, address & 0xff)
        if (this.cursorChip < 0) await this.commandChip(chip, code.DISPLAY_CONTROL | this.control)
        this.address = address
        this.cursorChip = chip
    }

    fail(symptom: string, advice: string): never {
        failBus("the LCD " + symptom + (this.bus.place ? this.bus.place() : "") + ": " + advice)
    }

    private async hideCursor(): Promise<void> {
        await this.command(code.DISPLAY_CONTROL | (this.control & ~CURSOR))
        this.cursorChip = UNKNOWN
    }

    private addressOf(column: number, row: number): number {
        return this.rows[row] + (column < this.lineLength ? column : column - this.lineLength + SECOND_LINE)
    }

    private async readAt(address: number, count: number): Promise<Bytes> {
        if (this.cursorChip >= 0) await this.hideCursor()
        this.address = UNKNOWN
        await this.commandChip(address >> 8, address & 0xff)
        return await this.bus.read(address >> 8, true, count)
    }

    /** An 8-bit bus sends its function set in place of each nibble, which leaves a healthy chip as it is. */
    private async pulseNibbles(nibbles: number): Promise<void> {
        const bus = this.bus
        for (let shift = 12; shift >= 0; shift -= 4) {
            for (let chip = 0; chip < this.chips; chip++)
                await bus.pulse(chip, bus.wide ? this.functionSet : ((nibbles >> shift) & 15) * 0x11)
            // The first may complete half of a Return Home.
            if (shift >= 8) await wait(bus.platform, shift === 12 ? WAKE_MS + this.clearMs : 1)
        }
    }
}
