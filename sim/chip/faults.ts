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

export function unknownFault(fault: unknown): never {
    throw new Error(
        `unknown fault ${JSON.stringify(fault)}; use stray-pulse, lost-pulse, flipped-bit, ` +
            "stray-instruction, reset, slow-oscillator, stuck, open, short or unplugged",
    )
}
