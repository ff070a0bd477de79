import type { ModuleSpec } from "../../src/controller/module.js"
import { Chip } from "../chip/chip.js"
import { LOW_NIBBLE } from "../chip/signals.js"
import { ViolationLog } from "../chip/violations.js"
import { nibbleOf, type Start } from "./start.js"

/** A chip in 8-bit mode, one between bytes, or the first nibble that one has taken. */
type Before = "reset" | "between bytes" | number

const ANY_NIBBLE = Array.from({ length: 16 }, (_, nibble) => nibble << 4)

/** Tries a 4-bit initialisation on a chip in each state that it could meet, and names those in which it fails. */
export function statesThatFail(
    spec: ModuleSpec,
    start: Start,
    oscillatorKHz: number,
    resolutionNs: number,
): string[] {
    const { initialises, opening } = start
    const opensWithFunctionSet = opening.length > 2 && nibbleOf(opening[0]) === 2
    if (!initialises && !opensWithFunctionSet) return []

    const phaseAfter = (before: Before): string => {
        const chip = new Chip(spec, 0, new ViolationLog(resolutionNs), () => {})
        chip.powerOn(-Infinity)
        chip.oscillatorKHz = oscillatorKHz
        chip.core.eightBit = before === "reset"
        // The first nibble, if there is one, was not refused.
        chip.begin(0, 0)
        if (typeof before === "number") chip.pending = before
        for (const { roseAtNs, fellAtNs, levels } of opening) {
            chip.begin(Math.max(roseAtNs, 0), levels)
            chip.end(fellAtNs, levels | LOW_NIBBLE)
        }
        return [chip.core.eightBit, chip.pending === undefined].join()
    }
    const intended = phaseAfter(initialises ? "reset" : "between bytes")
    const situations: [string, Before[]][] = [
        ["from power-up", ["reset"]],
        ["after a warm restart between two bytes", ["between bytes"]],
        ["after a warm restart in the middle of a byte", ANY_NIBBLE],
    ]
    return situations
        .filter(([, states]) => states.some(state => phaseAfter(state) !== intended))
        .map(([name]) => name)
}
