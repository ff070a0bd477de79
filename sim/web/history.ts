import type { Transfer } from "../chip/chip.js"
import type { Core } from "../chip/core.js"
import type { Panel } from "../chip/panel.js"
import type { Rule } from "../chip/rules.js"
import type { Violation } from "../chip/violations.js"
import { EdgeLog, lastAtOrBefore, type Waveform } from "./edge-log.js"

/** Between this many steps and a quarter more are kept. */
export const KEPT_STEPS = 40_000

/** What the glass and the memories depend on. */
interface Snapshot extends Pick<Panel, "backlight" | "contrast" | "plugged"> {
    cores: Core[]
}

/** One thing that happened to a module, and its state afterwards. */
export interface Step {
    atNs: number
    what: Transfer | { kind: "note" | "fault"; description: string }
    /** A run of equal status reads is one step. */
    repeats: number
    state: Snapshot
}

/** A violation, with what is needed to show it after the steps around it are gone. */
export interface Mark {
    id: number
    violation: Violation
    state: Snapshot
    waveform?: Waveform
}

function copyCore(core: Core, last: Core | undefined): Core {
    const share = (memory: Uint8Array, kept?: Uint8Array): Uint8Array =>
        kept && Buffer.compare(memory, kept) === 0 ? kept : memory.slice()
    return Object.assign(Object.create(Object.getPrototypeOf(core)), core, {
        ddram: share(core.ddram, last?.ddram),
        cgram: share(core.cgram, last?.cgram),
    })
}

/** The recent past of one module, in bounded memory. */
export class History {
    readonly steps: Step[] = []
    /** How many of the earliest steps have been let go. */
    forgotten = 0
    /** The violations that the module's log keeps, and the worst of each rule. */
    readonly marks = new Map<Violation, Mark>()
    private readonly worst = new Map<Rule, { violation: Violation; kept: boolean }>()
    private markCount = 0
    private readonly edges: EdgeLog

    constructor(readonly panel: Panel) {
        this.edges = new EdgeLog(panel.probed(), () => {
            for (const mark of this.marks.values()) {
                if (this.edges.isGoing(mark.violation.atNs))
                    mark.waveform ??= this.waveformAt(mark.violation.atNs)
            }
        })
        this.note(0, "Start")
        for (const violation of panel.log.kept) this.mark(violation, true)
        panel.log.onViolation(violation => this.mark(violation, panel.log.kept.at(-1) === violation))
        panel.onTransfer(transfer => this.add(transfer.atNs, transfer))
        panel.onEdge((atNs, levels) => {
            this.edges.add(atNs, levels)
            this.noticeLight(atNs)
        })
    }

    get last(): Step {
        return this.steps[this.steps.length - 1]
    }

    note(atNs: number, description: string, kind: "note" | "fault" = "note"): void {
        this.add(atNs, { kind, description })
    }

    /** A module does not announce its backlight and contrast, so they have to be looked at now and then. */
    noticeLight(atNs: number): void {
        const { backlight: was, contrast } = this.last.state
        const { red, green, blue } = this.panel.backlight
        if (red !== was.red || green !== was.green || blue !== was.blue) {
            this.note(atNs, `Backlight ${Math.round(100 * Math.max(red, green, blue))}%`)
        }
        if (contrast !== this.panel.contrast)
            this.note(atNs, `Contrast ${Math.round(100 * this.panel.contrast!)}%`)
    }

    /** The index of the step in force at a time, or of the first one kept. */
    indexAt(atNs: number): number {
        return Math.max(
            0,
            lastAtOrBefore(this.steps.length, index => this.steps[index].atNs, atNs),
        )
    }

    /** The module as it was, to be read and not driven. */
    panelIn({ state: { cores, ...light } }: Step | Mark): Panel {
        return Object.assign(Object.create(this.panel), light, { chips: cores.map(core => ({ core })) })
    }

    waveformAt(atNs: number): Waveform {
        return this.edges.around(atNs)
    }

    private add(atNs: number, what: Step["what"]): void {
        const last: Step | undefined = this.last
        if (what.kind === "status" && what.description === last?.what.description) {
            last.repeats++
            return
        }
        this.steps.push({ atNs: Math.max(atNs, last?.atNs ?? 0), what, repeats: 1, state: this.snapshot() })
        if (this.steps.length > KEPT_STEPS * 1.25) {
            this.forgotten += this.steps.splice(0, this.steps.length - KEPT_STEPS).length
        }
    }

    private mark(violation: Violation, kept: boolean): void {
        const isWorst = this.panel.log.tallies.get(violation.rule)?.worst === violation
        if (isWorst) {
            const before = this.worst.get(violation.rule)
            if (before && !before.kept) this.marks.delete(before.violation)
            this.worst.set(violation.rule, { violation, kept })
        }
        if (kept || isWorst)
            this.marks.set(violation, { id: this.markCount++, violation, state: this.snapshot() })
    }

    private snapshot(): Snapshot {
        const { chips, backlight, contrast, plugged } = this.panel
        const cores = chips.map((chip, index) => copyCore(chip.core, this.last?.state.cores[index]))
        return { cores, backlight, contrast, plugged }
    }
}
