import { emulate } from "../../sim/index.js"
import { selfTest } from "../../src/portable.js"

/** Pins that need few idle writes, which keeps the many runs quick. */
export const SLOW_PINS = { pinNs: 30000 }

export async function diagnose(module, hardware, ...faults) {
    const display = emulate(module, hardware)
    for (const fault of faults) display.inject(fault)
    return { display, findings: await selfTest(display.module, display.bus()) }
}

export const faultsOf = findings => findings.filter(finding => !finding.ok)

export const rulers = display =>
    display.lines.map((line, row) =>
        `${row + 1}ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklm`.slice(0, line.length),
    )
