import type { Fault } from "../chip/faults.js"

export interface FaultButton {
    label: string
    effect: string
    fault: Fault
    /** It stays until the module is repaired. */
    lasting?: true
    /** It needs E and the data lines, which a serial ST7036 does not use. */
    parallel?: true
}

/** The faults that the page offers. */
export const FAULT_BUTTONS: FaultButton[] = [
    {
        label: "Stray E pulse",
        effect: "Noise on E, which puts a 4-bit link out of step",
        fault: { kind: "stray-pulse" },
        parallel: true,
    },
    {
        label: "Lost E pulse",
        effect: "The module misses the next pulse",
        fault: { kind: "lost-pulse" },
        parallel: true,
    },
    {
        label: "Flipped bit",
        effect: "DB5 is inverted in the next transfer",
        fault: { kind: "flipped-bit", line: "DB5" },
        parallel: true,
    },
    {
        label: "Stray clear",
        effect: "The chip runs a Clear Display that nobody sent",
        fault: { kind: "stray-instruction", code: 0x01 },
    },
    { label: "Brown-out", effect: "The chip resets itself", fault: { kind: "reset" } },
    {
        label: "Slow oscillator",
        effect: "The chip runs at 100 kHz, far below its datasheet",
        fault: { kind: "slow-oscillator", kHz: 100 },
        lasting: true,
    },
    {
        label: "DB4 stuck high",
        effect: "A data line is shorted to the supply",
        fault: { kind: "stuck", line: "DB4", level: 1 },
        lasting: true,
        parallel: true,
    },
    {
        label: "Unplug",
        effect: "The module loses its power and wires",
        fault: { kind: "unplugged" },
        lasting: true,
    },
]
