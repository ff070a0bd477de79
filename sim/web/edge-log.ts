const CAPACITY = 1 << 19
const DROPPED_AT_ONCE = CAPACITY / 4
/** How many changes on each side of a moment make its waveform. */
const REACH = 400

/** The levels of a module's pins after each change. Outside `fromNs` to `toNs` they are not known. */
export interface Waveform {
    timesNs: number[]
    levels: number[]
    fromNs: number
    /** Null when the waveform reaches the end of the recording. */
    toNs: number | null
}

/** The last index whose time is not after `atNs`, or -1. */
export function lastAtOrBefore(count: number, timeOf: (index: number) => number, atNs: number): number {
    let [low, high] = [0, count]
    while (low < high) {
        const middle = (low + high) >> 1
        if (timeOf(middle) <= atNs) low = middle + 1
        else high = middle
    }
    return low - 1
}

/** The latest half a million changes at a module's pins. */
export class EdgeLog {
    private readonly timesNs = new Float64Array(CAPACITY)
    private readonly levels = new Uint16Array(CAPACITY)
    private count = 0

    /** @param beforeDropping The last chance to copy the waveforms that are going. */
    constructor(
        levels: number,
        private readonly beforeDropping: () => void,
    ) {
        this.add(0, levels)
    }

    add(atNs: number, levels: number): void {
        if (this.count === CAPACITY) {
            this.beforeDropping()
            this.timesNs.copyWithin(0, DROPPED_AT_ONCE)
            this.levels.copyWithin(0, DROPPED_AT_ONCE)
            this.count -= DROPPED_AT_ONCE
        }
        this.timesNs[this.count] = atNs
        this.levels[this.count++] = levels
    }

    /** Whether the next drop takes part of the waveform around a time. */
    isGoing(atNs: number): boolean {
        return atNs <= this.timesNs[DROPPED_AT_ONCE + REACH]
    }

    around(atNs: number): Waveform {
        const index = lastAtOrBefore(this.count, index => this.timesNs[index], atNs)
        const [from, to] = [Math.max(0, index - REACH), Math.min(this.count, index + REACH)]
        return {
            timesNs: [...this.timesNs.subarray(from, to)],
            levels: [...this.levels.subarray(from, to)],
            fromNs: this.timesNs[from],
            toNs: to < this.count ? this.timesNs[to] : null,
        }
    }
}
