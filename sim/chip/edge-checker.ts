import type { Timing } from "../../src/controller/module.js"
import type { ViolationLog } from "./violations.js"

/** Judges each edge at one chip's pins against the module's timing table. */
export class EdgeChecker {
    private roseAtNs = -Infinity
    private fellAtNs = -Infinity
    private controlAtNs = -Infinity
    private dataAtNs = -Infinity
    private high = false
    private writing = false

    constructor(
        private readonly timing: Timing,
        private readonly log: ViolationLog,
    ) {}

    /** RS or R/W changed. While E is high, that is a negative setup time. */
    control(atNs: number): void {
        if (this.high) this.log.atLeast("tsu1", atNs, this.roseAtNs - atNs, this.timing.tsu1)
        else if (this.controlAtNs <= this.fellAtNs)
            this.log.atLeast("th1", atNs, atNs - this.fellAtNs, this.timing.th1)
        this.controlAtNs = atNs
    }

    data(atNs: number): void {
        if (!this.high && this.writing && this.dataAtNs <= this.fellAtNs) {
            this.log.atLeast("th2", atNs, atNs - this.fellAtNs, this.timing.th2)
        }
        this.dataAtNs = atNs
    }

    rise(atNs: number): void {
        this.log.atLeast("tc", atNs, atNs - this.roseAtNs, this.timing.tc)
        this.log.atLeast("tsu1", atNs, atNs - this.controlAtNs, this.timing.tsu1)
        this.roseAtNs = atNs
        this.high = true
    }

    fall(atNs: number, writing: boolean): void {
        this.log.atLeast("tw", atNs, atNs - this.roseAtNs, writing ? this.timing.tw : this.timing.twRead)
        if (writing) this.log.atLeast("tsu2", atNs, atNs - this.dataAtNs, this.timing.tsu2)
        this.fellAtNs = atNs
        this.high = false
        this.writing = writing
    }

    /** The microcontroller read a data line. Returns whether the data was valid. */
    sample(atNs: number, judged: boolean): boolean {
        if (!judged) return atNs - this.roseAtNs >= this.timing.td
        return !this.log.atLeast("td", atNs, atNs - this.roseAtNs, this.timing.td)
    }
}
