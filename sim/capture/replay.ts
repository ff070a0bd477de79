import type { ModuleSpec } from "../../src/controller/module.js"
import type { Transfer } from "../chip/chip.js"
import { Panel } from "../chip/panel.js"
import type { Rom } from "../chip/roms/index.js"
import { DATA, E, E2, LOW_NIBBLE, RS, RW } from "../chip/signals.js"
import { hex } from "../format.js"
import { BACKLIGHT_OFF } from "./backpack.js"
import { Diagnostician, OSCILLATOR_KHZ } from "./diagnoses.js"
import { assumeRunning, findStart, pulsesOf, type Edge, type Start } from "./start.js"
import { statesThatFail } from "./warm-restart.js"

const ENABLES = [E, E2]
const BUSY_FLAG = 0x80

export interface ReplayOptions {
    /** The signals that were recorded. */
    wired: number
    resolutionNs: number
    /** The lines come from one latch, so those that change in one edge truly change together. */
    latched: boolean
    /** Without it, the data lines decide. */
    eightBit?: boolean
    oscillatorKHz?: number
    rom?: Rom
    /** Gets each byte, with what the real chip answered if it is a read. */
    onTransfer?(transfer: Transfer): void
}

/** Plays a recording's edges to an emulated module that is set up to suit the first of them. */
export class Replay {
    readonly panel: Panel
    readonly diagnostician: Diagnostician
    readonly eightBit: boolean
    /** For each chip. */
    readonly starts: Start[]
    pulses = 0
    narrowestPulseNs = Infinity
    private levels: number
    private roseAtNs = -Infinity
    /** The enables whose first pulse is still to be skipped. */
    private muted = 0
    /** For each chip, the last byte that was on the data lines. */
    private readonly recorded = [0, 0]

    constructor(
        spec: ModuleSpec,
        firstEdges: Edge[],
        private readonly options: ReplayOptions,
    ) {
        const { wired, resolutionNs, rom } = options
        // Only the fastest chip proves a wait too short.
        const oscillatorKHz = options.oscillatorKHz ?? OSCILLATOR_KHZ[spec.chip].fastest
        this.panel = new Panel(spec, { wired, resolutionNs, rom, oscillatorKHz, poweredAtNs: -Infinity })
        const pulses = this.panel.chips.map((_, chip) => pulsesOf(firstEdges, ENABLES[chip]))
        const lowNibbles = new Set(pulses.flat().map(pulse => pulse.levels & LOW_NIBBLE))
        this.eightBit = options.eightBit ?? lowNibbles.size > 1
        this.starts = pulses.map(each => findStart(each, this.eightBit))
        this.diagnostician = new Diagnostician(this.panel, this.eightBit, options.oscillatorKHz !== undefined)
        this.panel.onTransfer(transfer => this.transferred(transfer))

        const { atNs, levels, floating } = firstEdges[0]
        this.levels = levels
        this.starts.forEach((start, chip) => (this.muted |= start.skipsFirst ? ENABLES[chip] : 0))
        this.panel.whileOff(() => this.drive(atNs, levels, floating))
        this.setBacklight(levels)
        this.panel.chips.forEach((chip, index) => {
            if (!this.starts[index].initialises) assumeRunning(chip.core, spec, this.eightBit)
            if (this.panel.levels & ENABLES[index]) chip.begin(atNs, this.panel.levels)
        })
        this.diagnostician.openedWith(this.starts[0].opening)
        const failing = this.eightBit ? [] : statesThatFail(spec, this.starts[0], oscillatorKHz, resolutionNs)
        if (failing.length) this.diagnostician.fragileInit(this.starts[0].opening[0].fellAtNs, failing)
    }

    edge(atNs: number, levels: number, floating: number): void {
        const before = this.levels
        const changed = before ^ levels
        this.levels = levels
        if (changed & (E | E2)) this.enableChanged(atNs, before, levels)
        if (changed & BACKLIGHT_OFF) this.setBacklight(levels)
        const { latched, resolutionNs } = this.options
        const together = changed & (E | E2) && changed & (levels & (E | E2) ? RS | RW : RS | RW | DATA)
        if (latched && together) this.panel.log.resolutionNs = 0
        this.drive(atNs, levels, floating)
        this.panel.log.resolutionNs = resolutionNs
    }

    private drive(atNs: number, levels: number, floating: number): void {
        // A recording does not show who drives the data lines, so they never contend.
        this.panel.drive(atNs, levels & ~this.muted, this.eightBit ? floating : floating & ~LOW_NIBBLE, DATA)
    }

    private enableChanged(atNs: number, before: number, levels: number): void {
        for (let chip = 0; chip < this.panel.chips.length; chip++) {
            const enable = ENABLES[chip]
            if (~before & levels & enable) {
                this.roseAtNs = atNs
                if ((levels & (RS | RW)) !== RW) this.diagnostician.beginning(chip, atNs)
            } else if (before & ~levels & enable) {
                this.pulses++
                this.muted &= ~enable
                this.narrowestPulseNs = Math.min(this.narrowestPulseNs, atNs - this.roseAtNs)
                const whole = this.panel.chips[chip].core.eightBit
                this.recorded[chip] =
                    (whole ? before : (this.recorded[chip] << 4) | ((before >> 4) & 15)) & DATA
            }
        }
    }

    private transferred(transfer: Transfer): void {
        const value = this.recorded[transfer.chip]
        if (transfer.kind === "status" && !(value & BUSY_FLAG)) this.diagnostician.seenReady(transfer.chip)
        const { onTransfer } = this.options
        if (!onTransfer) return
        if (transfer.kind === "status") {
            const description = `Status: ${value & BUSY_FLAG ? "busy" : "ready"}, address ${hex(value & ~BUSY_FLAG)}`
            onTransfer({ ...transfer, value, description })
        } else if (transfer.kind === "read") {
            onTransfer({
                ...transfer,
                value,
                description: transfer.description.replace(hex(transfer.value), hex(value)),
            })
        } else {
            onTransfer(transfer)
        }
    }

    private setBacklight(levels: number): void {
        const level = levels & BACKLIGHT_OFF ? 0 : 1
        this.panel.backlight = { red: level, green: level, blue: level }
    }
}
