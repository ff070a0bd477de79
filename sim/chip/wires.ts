import { lineMask, unknownFault, type Fault } from "./faults.js"
import { DATA, E, E2, RESET, RS, RW } from "./signals.js"

/** The chip pulls these up. E has no pull-up. */
export const PULLED_UP = DATA | RS | RW | RESET

/** The wires between the microcontroller and the module, and what is wrong with them. */
export class Wires {
    private stuckHigh = 0
    private stuckLow = 0
    private open = 0
    private readonly shorts = new Set<number>()
    private flipped = 0
    private pulseLoss: "none" | "next" | "now" = "none"

    inject(fault: Fault): void {
        switch (fault.kind) {
            case "lost-pulse":
                this.pulseLoss = "next"
                break
            case "flipped-bit":
                this.flipped = lineMask(fault.line)
                break
            case "stuck":
                if (fault.level !== 0 && fault.level !== 1)
                    throw new Error(`a line sticks at level 0 or 1, not ${fault.level}`)
                this[fault.level ? "stuckHigh" : "stuckLow"] |= lineMask(fault.line)
                break
            case "open":
                this.open |= lineMask(fault.line)
                break
            case "short":
                if (fault.lines?.length !== 2 || fault.lines[0] === fault.lines[1])
                    throw new Error(`a short joins two different lines, not ${JSON.stringify(fault.lines)}`)
                this.shorts.add(lineMask(fault.lines[0]) | lineMask(fault.lines[1]))
                break
            default:
                unknownFault(fault)
        }
    }

    /** The levels that reach the module, which had `before`. */
    toModule(levels: number, before: number): number {
        const high = levels & (E | E2)
        if (this.pulseLoss === "next" && high & ~before) this.pulseLoss = "now"
        else if (this.pulseLoss === "now" && !high) this.pulseLoss = "none"
        return this.carry(this.pulseLoss === "now" ? levels & ~high : levels)
    }

    /** The levels that the chip takes in as E falls. */
    latch(levels: number): number {
        const flipped = this.flipped
        this.flipped = 0
        return levels ^ flipped
    }

    /** The level of a line that is shorted to a supply, whatever drives it. */
    stuckLevel(line: number): number | undefined {
        return this.stuckLow & line ? 0 : this.stuckHigh & line ? 1 : undefined
    }

    /** The levels at the far end. An open line follows its pull-up; of two shorted lines, the low one wins. */
    carry(levels: number): number {
        for (const pair of this.shorts) if ((levels & pair) !== pair) levels &= ~pair
        levels = (levels & ~this.open) | (PULLED_UP & this.open)
        return (levels | this.stuckHigh) & ~this.stuckLow
    }
}
