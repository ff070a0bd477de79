import { NO_INSTRUCTION } from "../bus/bus.js"
import { BLINK_ON, CURSOR_ON, SET_CGRAM, SET_DDRAM } from "../controller/codes.js"
import { SECOND_CHIP, UNKNOWN, type Controller } from "../controller/controller.js"
import type { ModuleSpec } from "../controller/module.js"
import type { Bytes } from "../platform.js"
import { GLYPH, UNKNOWN_CELL } from "./cells.js"
import type { Frame } from "./frame.js"
import { Slots } from "./slots.js"

const SECOND_LINE = 0x40

/** Where each run of consecutive DDRAM starts: one for each row, or two for a split 16x1. */
function lineAddresses(spec: ModuleSpec): number[] {
    const addresses: number[] = []
    for (let line = 0; line < (spec.split ? 2 : spec.rows); line++) {
        const lowerHalf = spec.columns === 40 ? SECOND_CHIP : spec.columns
        addresses.push(
            SET_DDRAM + (spec.rows === 3 ? line * 16 : (line & 1) * SECOND_LINE + (line >> 1) * lowerHalf),
        )
    }
    return addresses
}

/** Makes the glass equal to the frame, with as few transfers as it can. */
export class Painter {
    /** The codes that the glass shows. */
    private readonly shown: Bytes
    private readonly lines: number[]
    private readonly lineLength: number
    private readonly slots: Slots

    constructor(
        private readonly controller: Controller,
        private readonly frame: Frame,
        spec: ModuleSpec,
    ) {
        const platform = controller.bus.platform
        const size = frame.codes.length
        this.shown = platform.bytes(size)
        platform.copy(this.shown, 0, frame.codes, 0, size)
        this.lines = lineAddresses(spec)
        this.lineLength = size / this.lines.length
        this.slots = new Slots(controller)
    }

    async paint(): Promise<void> {
        const { controller, frame } = this
        if (controller.disturbed) await this.restore()
        if (frame.codes.indexOf(GLYPH) < 0) {
            await this.sendChanges(frame.codes, frame.rows > 1 ? frame.touched : -1)
        } else {
            const codes = controller.bus.platform.bytes(frame.codes.length)
            for (let waiting = true; waiting;) {
                waiting = await this.slots.assign(frame.typesetter, codes, this.shown)
                await this.sendChanges(codes, -1)
            }
        }
        frame.touched = 0
        if (controller.control & (CURSOR_ON | BLINK_ON)) {
            const cell = frame.row * frame.columns + Math.min(frame.column, frame.columns - 1)
            await controller.showCursor(
                this.lines[Math.floor(cell / this.lineLength)] + (cell % this.lineLength),
            )
        }
    }

    /** Reads back the address counter, the text and the glyphs. Returns whether they are as they were left. */
    async verify(): Promise<boolean> {
        const { controller, lines, lineLength, slots } = this
        const address = controller.address
        controller.bus.chip = Math.max(address, 0) >> 8
        const status = await controller.status()
        // The counter wraps at the end of a line of DDRAM, where the record of it does not.
        const wrapped = (address & 0x3f) === 0x28 || (address & 0x7f) === 0x30
        if (address === UNKNOWN || wrapped ? status > 0x7f : status !== (address & 0x7f)) return false
        if (controller.cursorAt !== UNKNOWN) await controller.hideCursor()
        controller.address = UNKNOWN
        for (let line = 0; line < lines.length; line++) {
            if (!(await this.holds(lines[line], this.shown, line * lineLength, lineLength, 0xff)))
                return false
        }
        for (let slot = 0; slot < 8 * controller.chips; slot++) {
            if (this.shown.indexOf(slot & 7) < 0) continue
            const rows = slots.rows(slots.patterns[slot & 7])
            const start = SET_CGRAM + (slot & 7) * 8 + (slot >> 3) * SECOND_CHIP
            if (!(await this.holds(start, rows, 0, rows.length, 31))) return false
        }
        return true
    }

    private async holds(
        address: number,
        bytes: Bytes,
        from: number,
        count: number,
        mask: number,
    ): Promise<boolean> {
        await this.controller.commandChip(address >> 8, address & 0xff)
        const read = await this.controller.bus.read(true, count)
        for (let i = 0; i < count; i++) if ((read[i] & mask) !== bytes[from + i]) return false
        return true
    }

    /** Sets the modes again, and forgets what the memories hold so that all of it is sent. */
    private async restore(): Promise<void> {
        const { controller, shown } = this
        if (controller.lost) await controller.resynchronise()
        await controller.restoreModes(0)
        for (let at = 0; at < shown.length; at++) shown[at] = UNKNOWN_CELL
        this.slots.loaded = 0
        this.frame.touched = -1
    }

    /** @param touched A bit for each line that may have changed. */
    private async sendChanges(codes: Bytes, touched: number): Promise<void> {
        const { controller, shown, lines, lineLength } = this
        const bus = controller.bus
        for (let line = 0; line < lines.length; line++) {
            if (!(touched & (1 << line))) continue
            const start = line * lineLength
            const end = start + lineLength
            for (let from = start; from < end; from++) {
                if (codes[from] === shown[from]) continue
                // Running on through one unchanged cell costs the same as an address, and spares two changes of RS.
                let to = from + 1
                for (let at = to; at < end && at < to + 2; at++) if (codes[at] !== shown[at]) to = at + 1
                const address = lines[line] + from - start
                if (controller.cursorAt !== UNKNOWN) await controller.hideCursor()
                bus.chip = address >> 8
                await bus.send(
                    address === controller.address ? NO_INSTRUCTION : address & 0xff,
                    codes,
                    from,
                    to,
                )
                controller.address = address + to - from
                bus.platform.copy(shown, from, codes, from, to - from)
                from = to
            }
            await bus.platform.sleep(0)
        }
    }
}
