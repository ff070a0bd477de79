import { ParallelBus } from "../../src/bus/parallel.js"
import type { Target } from "../../src/bus/target.js"
import { HIGH, LOW, type Bytes, type Pin } from "../../src/platform.js"

function spin(ns: number): void {
    const end = process.hrtime.bigint() + BigInt(Math.ceil(ns))
    while (process.hrtime.bigint() < end);
}

/**
 * A parallel bus for real pins on Node, which waits on the clock. Counting idle writes would not do: their speed
 * changes with the host's load, and as the code is optimised.
 */
export class ClockedBus extends ParallelBus {
    /** How long E is high, and low before and after. It outlasts the setup and hold times too. */
    private phaseNs!: number

    async send(chip: number, instruction: number, bytes: Bytes, from: number, to: number): Promise<void> {
        if (this.platform.lineOwner !== this) await this.connect()
        if (instruction >= 0) this.transfer(chip, LOW, instruction, this.wide)
        for (let at = from; at < to; at++) this.transfer(chip, HIGH, bytes[at], this.wide)
    }

    async pulse(chip: number, byte: number): Promise<void> {
        if (this.platform.lineOwner !== this) await this.connect()
        this.transfer(chip, LOW, byte, true)
    }

    protected async calibrate({ timing }: Target): Promise<void> {
        this.phaseNs = Math.max(timing.tw, timing.tc / 2)
    }

    protected async delay(ns: number): Promise<void> {
        spin(ns)
    }

    private transfer(chip: number, rs: number, byte: number, inOnePulse: boolean): void {
        const { pins, phaseNs } = this
        const enable = chip ? (pins.e2 as Pin) : pins.e
        pins.rs.setMode(rs)
        for (const bits of inOnePulse ? [byte] : [byte >> 4, byte]) {
            pins.data.forEach((pin, line) => pin.setMode((bits >> line) & 1 ? HIGH : LOW))
            spin(phaseNs)
            enable.setMode(HIGH)
            spin(phaseNs)
            enable.setMode(LOW)
            spin(phaseNs)
        }
        spin(this.executionNs)
    }
}
