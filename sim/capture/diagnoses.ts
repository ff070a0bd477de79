import { NOMINAL_KHZ, type Transfer } from "../chip/chip.js"
import type { Panel } from "../chip/panel.js"
import type { Violation } from "../chip/violations.js"
import { duration } from "../format.js"
import { nibbleOf, type Pulse } from "./start.js"

export const OSCILLATOR_KHZ = {
    ST7066U: { slowest: 190, typical: 270, fastest: 350 },
    // The fastest is chosen to meet the chip's own 26.3 µs, which is shorter than its modules' datasheets say.
    ST7036: { slowest: 350, typical: 380, fastest: 450 },
}
const GLYPH_ROWS = 8
const REVERSED_WAKE_UP = "ccc4"

export type Cause =
    | "out-of-step"
    | "no-wait-after-clear"
    | "needs-fast-chip"
    | "left-in-cgram"
    | "fragile-init"
    | "8-bit-mode"
    | "half-byte"
    | "reversed-data"

/** A classic mistake, in words. */
export interface Diagnosis {
    cause: Cause
    count: number
    /** The first case, or the worst where cases differ. */
    atNs: number
    message: string
}

const isClearOrHome = ({ kind, value }: Transfer): boolean =>
    kind === "instruction" && value >= 1 && value <= 3

/** Watches a replay for the mistakes that these displays are known for. */
export class Diagnostician {
    private readonly found = new Map<Cause, Diagnosis>()
    /** For each chip, the transfer that it last carried out, and whether the wait after it is still to be judged. */
    private readonly running: { transfer: Transfer; judged: boolean }[] = []
    private readonly cgramWrites = [0, 0]
    private readonly kHz: { slowest: number; typical: number }
    private mostKHz = 0
    private addressedChip = 0

    /** @param oscillatorKnown Whether the panel's oscillator is the real one, not the fastest possible. */
    constructor(
        private readonly panel: Panel,
        private readonly eightBit: boolean,
        private readonly oscillatorKnown: boolean,
    ) {
        this.kHz = OSCILLATOR_KHZ[panel.spec.chip]
        panel.onTransfer(transfer => this.transferred(transfer))
        panel.log.onViolation(violation => this.violated(violation))
    }

    /** E is about to rise for anything but a status read. */
    beginning(chip: number, atNs: number): void {
        this.addressedChip = chip
        const running = this.running[chip]
        if (!running || running.judged || this.oscillatorKnown) return
        running.judged = true
        this.judgeWait(running.transfer, atNs)
    }

    /** The recording shows the busy flag low, so the real chip has finished, however slow it is. */
    seenReady(chip: number): void {
        if (this.running[chip]) this.running[chip].judged = true
    }

    /** @param opening The writes before the first character. */
    openedWith(opening: Pulse[]): void {
        const nibbles = opening.map(pulse => nibbleOf(pulse).toString(16)).join("")
        if (this.eightBit || !nibbles.startsWith(REVERSED_WAKE_UP)) return
        this.note(
            "reversed-data",
            opening[0].fellAtNs,
            "The opening nibbles C, C, C, 4 are the usual 3, 3, 3, 2 with DB4–DB7 in reverse order. " +
                "Reverse the wires or, if it is only the probes, say so with --pins. The other findings follow from this.",
        )
    }

    fragileInit(atNs: number, situations: string[]): void {
        this.note(
            "fragile-init",
            atNs,
            `This initialisation leaves the nibbles out of step ${situations.join(", and ")}. ` +
                "Begin with the single nibbles 3, 3, 3, 2, and wait 5 ms after the first.",
        )
    }

    end(endNs: number): Diagnosis[] {
        if (this.panel.chips.some(chip => chip.pending !== undefined) && !this.found.has("out-of-step")) {
            this.note(
                "half-byte",
                endNs,
                "The capture ends in the middle of a byte. Unless it was stopped during a transfer, " +
                    "a stray or lost E pulse has put the nibbles out of step.",
            )
        }
        return [...this.found.values()].sort((a, b) => a.atNs - b.atNs)
    }

    private judgeWait(transfer: Transfer, atNs: number): void {
        const { timing } = this.panel.spec
        const nominalNs = isClearOrHome(transfer)
            ? timing.clear
            : transfer.kind === "instruction"
              ? timing.instruction
              : timing.data
        const waitedNs = atNs - transfer.atNs
        const neededKHz = (NOMINAL_KHZ * nominalNs) / (waitedNs + this.panel.log.resolutionNs)
        // Beyond the fastest chip, the wait is a `busy` error.
        if (neededKHz <= this.kHz.slowest || neededKHz >= this.panel.chips[0].oscillatorKHz) return
        const diagnosis = this.note("needs-fast-chip", atNs, "")
        if (neededKHz <= this.mostKHz) return
        this.mostKHz = neededKHz
        diagnosis.atNs = atNs
        diagnosis.message =
            `The wait of ${duration(waitedNs)} after "${transfer.description}" works only on a chip faster than ` +
            `${Math.floor(neededKHz)} kHz, so ${neededKHz > this.kHz.typical ? "most" : "some"} modules will lose what follows. ` +
            `Wait ${duration(Math.ceil((nominalNs * NOMINAL_KHZ) / this.kHz.slowest))}, as a chip at ${this.kHz.slowest} kHz needs.`
    }

    private transferred(transfer: Transfer): void {
        const { chip, kind, value, atNs } = transfer
        if (transfer.dropped || kind === "status") return
        this.running[chip] = { transfer, judged: false }
        const { core } = this.panel.chips[chip]
        if (kind !== "write") this.cgramWrites[chip] = 0
        // A row of dots has five bits, so a printable character after a whole glyph is text.
        else if (core.inCgram && ++this.cgramWrites[chip] > GLYPH_ROWS && value >= 0x20 && value < 0x7f) {
            this.note(
                "left-in-cgram",
                atNs,
                "The address counter was left in CGRAM after a glyph was defined, so text went into the glyphs " +
                    "and not to the glass. Set a DDRAM address, or clear, before printing.",
            )
        }
        if (kind === "write" && core.eightBit && !this.eightBit) {
            this.note(
                "8-bit-mode",
                atNs,
                "Characters were sent with the chip in 8-bit mode, but only DB4–DB7 carry data. " +
                    "Select 4-bit mode with the single nibble 2; or, on an 8-bit bus, record DB0–DB3 too.",
            )
        }
    }

    private violated({ rule, atNs }: Violation): void {
        const running = this.running[this.addressedChip]
        if (rule === "busy" && running && isClearOrHome(running.transfer)) {
            const slowestNs = (this.panel.spec.timing.clear * NOMINAL_KHZ) / this.kHz.slowest
            this.note(
                "no-wait-after-clear",
                atNs,
                "The driver does not wait after Clear Display or Return Home, so what follows is lost. " +
                    `These two take up to ${duration(slowestNs)}, forty times as long as the others.`,
            )
        } else if (rule === "nibble-phase") {
            this.note(
                "out-of-step",
                atNs,
                "The nibbles are out of step: the chip joins the second half of each byte to the first half of the next. " +
                    "Look before this time for a stray or lost E pulse, or a restart in mid-byte.",
            )
        }
    }

    private note(cause: Cause, atNs: number, message: string): Diagnosis {
        const diagnosis = this.found.get(cause) ?? { cause, count: 0, atNs, message }
        this.found.set(cause, diagnosis)
        diagnosis.count++
        return diagnosis
    }
}
