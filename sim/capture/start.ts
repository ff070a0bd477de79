import type { ModuleSpec } from "../../src/controller/module.js"
import type { Core } from "../chip/core.js"
import { E, E2, RS, RW } from "../chip/signals.js"
import { St7036Core } from "../chip/st7036-core.js"

/** A glitch or two on E, while the pins are set up, may come before an initialisation. */
const MOST_STRAY_PULSES = 2
/** E that stays high for this long before its first fall is held there by a pull-up. */
const IDLE_HIGH_NS = 1e6
/** The pauses between bytes must be this much longer than those within them to tell the two apart. */
const CLEAR_RHYTHM = 1.1

export interface Edge {
    atNs: number
    levels: number
    floating: number
}

export interface Pulse {
    /** -Infinity if E was high when the capture began. */
    roseAtNs: number
    fellAtNs: number
    levels: number
}

/** What a chip was doing when the capture began, as far as its first pulses tell. */
export interface Start {
    /** Otherwise the capture begins in mid-stream. */
    initialises: boolean
    /** The first pulse is no transfer, or the second half of one. */
    skipsFirst: boolean
    /** The writes before the first character. */
    opening: Pulse[]
}

export const nibbleOf = (pulse: Pulse): number => (pulse.levels >> 4) & 15

/**
 * While a microcontroller boots, E may drift high and stay so as the other pins become outputs. That is no transfer
 * with a bad setup time. Returns the index of the last such change of RS or R/W, or 0.
 */
export function endOfPinSetUp(edges: Edge[]): number {
    const rise = edges.findIndex(edge => edge.levels & (E | E2))
    let end = 0
    for (let index = rise + 1; rise > 0 && edges[index]?.levels & (E | E2); index++) {
        const controlChanged = (edges[index].levels ^ edges[index - 1].levels) & (RS | RW)
        if (controlChanged && edges[index].atNs - edges[rise].atNs > IDLE_HIGH_NS) end = index
    }
    return end
}

export function pulsesOf(edges: Edge[], enable: number): Pulse[] {
    const pulses: Pulse[] = []
    let roseAtNs = -Infinity
    for (let index = 1; index < edges.length; index++) {
        const { levels } = edges[index - 1]
        const now = edges[index]
        if (~levels & now.levels & enable) roseAtNs = now.atNs
        if (levels & ~now.levels & enable) pulses.push({ roseAtNs, fellAtNs: now.atNs, levels })
    }
    return pulses
}

export function findStart(pulses: Pulse[], eightBit: boolean): Start {
    const setsFunction = (pulse?: Pulse): boolean =>
        !!pulse && !(pulse.levels & (RS | RW)) && nibbleOf(pulse) >> 1 === 1
    // Pull-ups often hold E high until the microcontroller starts.
    const idleHigh = pulses[0]?.roseAtNs === -Infinity && !setsFunction(pulses[0])
    const opening = openingOf(pulses.slice(Number(idleHigh)))
    // On four lines, a lone 2 or 3 could be half of anything. Two in a row are a wake-up.
    const initialises = opening
        .slice(0, MOST_STRAY_PULSES + 1)
        .some((pulse, index) => setsFunction(pulse) && (eightBit || setsFunction(opening[index + 1])))
    if (initialises) return { initialises, skipsFirst: idleHigh, opening }
    const skipsFirst = !eightBit && beginsInMidByte(pulses)
    return { initialises, skipsFirst, opening: openingOf(pulses.slice(Number(skipsFirst))) }
}

/** Puts a chip in the state that nearly every driver leaves it in. */
export function assumeRunning(core: Core, spec: ModuleSpec, eightBit: boolean): void {
    core.eightBit = eightBit
    core.twoLines = spec.rows > 1 || !!spec.halved
    core.displayOn = true
    if (core instanceof St7036Core) core.follower = core.booster = true
}

function openingOf(pulses: Pulse[]): Pulse[] {
    const writes = pulses.filter(pulse => !(pulse.levels & RW))
    const end = writes.findIndex((pulse, index) => pulse.levels & (writes[index + 1]?.levels ?? RS) & RS)
    return end < 0 ? writes : writes.slice(0, end)
}

/** RS and R/W change only between bytes. If they never do, the longer pauses are the ones between bytes. */
function beginsInMidByte(pulses: Pulse[]): boolean {
    const boundary = pulses.findIndex(pulse => (pulse.levels ^ pulses[0].levels) & (RS | RW))
    if (boundary >= 0) return boundary % 2 === 1
    const pauses = pulses.slice(1).map((pulse, index) => pulse.roseAtNs - pulses[index].fellAtNs)
    const median = (parity: number): number => {
        const sorted = pauses.filter((_, index) => index % 2 === parity).sort((a, b) => a - b)
        return sorted[sorted.length >> 1]
    }
    return median(0) > median(1) * CLEAR_RHYTHM
}
