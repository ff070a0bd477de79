import { NOMINAL_KHZ } from "../chip/chip.js"
import type { Panel } from "../chip/panel.js"
import type { Rule } from "../chip/rules.js"
import { duration } from "../format.js"
import { badFile, type Capture } from "./capture.js"
import type { Replay } from "./replay.js"
import { coarsestPeriodNs, formatRate, intervalsOf } from "./sample-rate.js"

/** A period shorter than this changes too few verdicts to be worth a doubt. */
const NOTABLE_PERIOD_NS = 20
const ST7036_E_LOW_NS = 150

type Shortest = [rule: Rule, requiredNs: number, fewestSamples: number]

/** How far a capture's intervals can be from the truth. */
export interface Resolution {
    ns: number
    assumption?: string
}

/** Refuses a given rate that is too slow to have recorded these edges, since it would excuse real errors. */
export function checkRate(file: string, rateHz: number, timesNs: number[]): void {
    const shortestNs = Math.min(...intervalsOf(timesNs).filter(ns => ns > 0))
    // Half a period allows for the rounding of an export's times.
    if (shortestNs >= 1e9 / rateHz / 2) return
    throw badFile(
        file,
        `it has edges ${duration(shortestNs)} apart, so it was not sampled at ${formatRate(rateHz)}; correct or drop --sample-rate`,
    )
}

/** @param timesNs The times of the first edges. */
export function resolutionOf({ rateHz, exactToNs }: Capture, timesNs: number[]): Resolution {
    if (rateHz) return { ns: Math.max(1e9 / rateHz, exactToNs ?? 0) }
    const periodNs = coarsestPeriodNs(timesNs)
    const rate = formatRate(1e9 / periodNs)
    if (exactToNs === undefined) {
        const assumption = `The file states no sample rate. The slowest that fits its edges is ${rate}; if it was faster, give --sample-rate.`
        return { ns: periodNs, assumption }
    }
    const couldBeSampled = periodNs >= Math.max(NOTABLE_PERIOD_NS, 2 * exactToNs)
    return {
        ns: exactToNs,
        assumption:
            "The file states no sample rate, so its times are taken as exact to its timescale." +
            (couldBeSampled
                ? ` If an analyser recorded it, give the rate: its edges fit --sample-rate ${rate}.`
                : ""),
    }
}

/** The rules that even the shortest interval that this resolution can show would not prove broken. */
export function unjudgedRules({ spec, log, chips }: Panel, latched: boolean): Rule[] {
    const { tc, tw, tsu1, th1, tsu2, th2, instruction } = spec.timing
    const edgeRules: Shortest[] = [
        ["tc", tc, 2],
        ["tw", tw, 1],
        ["e-low", spec.chip === "ST7036" ? ST7036_E_LOW_NS : 0, 1],
        ["tsu1", tsu1, 0],
        ["th1", th1, 0],
        ["tsu2", tsu2, 1],
        ["th2", th2, 0],
    ]
    const busy: Shortest = ["busy", (instruction * NOMINAL_KHZ) / chips[0].oscillatorKHz, 1]
    return (latched ? [busy] : [...edgeRules, busy])
        .filter(([, requiredNs, samples]) => requiredNs > 0 && (samples + 1) * log.resolutionNs > requiredNs)
        .map(([rule]) => rule)
}

/** What the replay had to assume about the module, and what the recording may have missed. */
export function replayAssumptions(replay: Replay, sampled: boolean): string[] {
    const { starts, panel } = replay
    const midStream = starts.filter(start => !start.initialises)
    const assumptions = [
        midStream.length
            ? "The capture starts in mid-stream. The display is assumed to be initialised, on and blank, with the cursor " +
              "at home and moving right; text and glyphs from before are unknown."
            : "The capture starts with an initialisation. The chip is assumed to have finished its power-on reset.",
    ]
    if (midStream.length && !replay.eightBit) {
        assumptions.push(
            midStream.some(start => start.skipsFirst)
                ? "The first E pulse looks like the second half of a byte, and is left out."
                : "The first E pulse is taken as the first half of a byte.",
        )
    }
    if (sampled && replay.narrowestPulseNs < 1.5 * panel.log.resolutionNs) {
        assumptions.push(
            `Some E pulses are one sample (${duration(panel.log.resolutionNs)}) wide. None is assumed to have fallen ` +
                "between two samples; if the text is garbled, record faster.",
        )
    }
    return assumptions
}
