import { SIGNALS, type SignalName } from "./signals.js"

/** Something that goes wrong once. */
export type PassingFault =
    | { kind: "stray-pulse" }
    | { kind: "lost-pulse" }
    | { kind: "flipped-bit"; line: SignalName }
    | { kind: "stray-instruction"; code: number }
    | { kind: "reset" }

/** Something that stays wrong until `repair`. */
export type LastingFault =
    | { kind: "slow-oscillator"; kHz: number }
    | { kind: "stuck"; line: SignalName; level: 0 | 1 }
    | { kind: "open"; line: SignalName }
    | { kind: "short"; lines: [SignalName, SignalName] }
    | { kind: "unplugged" }

export type Fault = PassingFault | LastingFault

export function lineMask(line: SignalName): number {
    if (Object.hasOwn(SIGNALS, line)) return SIGNALS[line]
    throw new Error(`unknown line "${line}"; use one of ${Object.keys(SIGNALS).join(", ")}`)
}

/** The wires between the microcontroller and the module, and what is wrong with them. */
export class Wires {
    stuckHigh = 0
    stuckLow = 0
    open = 0
    shorts: number[] = []

    /** The levels at the far end. An open line reads as `whenOpen`; of two shorted lines, the low one wins. */
    carry(levels: number, whenOpen: number): number {
        for (const pair of this.shorts) if ((levels & pair) !== pair) levels &= ~pair
        levels = (levels & ~this.open) | (whenOpen & this.open)
        return (levels | this.stuckHigh) & ~this.stuckLow
    }
}
