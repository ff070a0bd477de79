const MULTIPLIERS: Record<string, number> = { "": 1, k: 1e3, m: 1e6, g: 1e9 }
/** The leading digits of the rates that analysers offer. */
const USUAL_RATES = [1, 1.2, 1.25, 1.5, 1.6, 2, 2.4, 2.5, 3, 3.125, 3.2, 4, 4.8, 5, 6, 6.25, 6.4, 8]
/** Exports round their times to this. */
const ROUNDING_NS = 1

/** A rate such as "24 MHz", "500k" or "1000000", in hertz. */
export function parseRate(text: string): number | undefined {
    const [, amount, prefix] =
        /^(\d{1,13}(?:[.,]\d{1,12})?) ?([kmg]?)(?:hz|sa?\/s)?$/i.exec(text.trim()) ?? []
    const hz = amount ? Number(amount.replace(",", ".")) * MULTIPLIERS[prefix.toLowerCase()] : 0
    return hz >= 1 && hz <= 1e12 ? hz : undefined
}

/** The rate that a comment states, in the words of sigrok and its relatives. */
export function statedRate(comment: string): number | undefined {
    const match = /(?:sample ?rate ?[:=]|channels at) ?(\d[\d.,]{0,24}(?<![.,]) ?[kmg]?(?:hz)?)/i.exec(
        comment,
    )
    return match ? parseRate(match[1]) : undefined
}

export function formatRate(hz: number): string {
    const [scale, unit] =
        hz >= 1e9 ? [1e9, "GHz"] : hz >= 1e6 ? [1e6, "MHz"] : hz >= 1e3 ? [1e3, "kHz"] : [1, "Hz"]
    return `${Number((hz / scale).toFixed(3))}${unit}`
}

export function intervalsOf(timesNs: number[]): number[] {
    return timesNs.slice(1).map((atNs, index) => atNs - timesNs[index])
}

/** The longest sample period that could have produced edges at these times. The true one is no longer. */
export function coarsestPeriodNs(timesNs: number[]): number {
    const intervals = intervalsOf(timesNs)
    const whole = Math.max(intervals.map(Math.round).reduce(greatestCommonDivisor, 0), ROUNDING_NS)
    // A period such as 41.67 ns shows in no common divisor, and a very short one would fit any times.
    const shortest = Math.max(whole + ROUNDING_NS, 8 * ROUNDING_NS)
    const fits = (period: number): boolean =>
        intervals.every(ns => Math.abs(ns - Math.round(ns / period) * period) <= ROUNDING_NS)
    const periods = [1e6, 1e5, 1e4, 1e3, 100, 10].flatMap(decade => USUAL_RATES.map(rate => decade / rate))
    return periods.find(period => period >= shortest && fits(period)) ?? whole
}

function greatestCommonDivisor(a: number, b: number): number {
    return b > 0 ? greatestCommonDivisor(b, a % b) : a
}
