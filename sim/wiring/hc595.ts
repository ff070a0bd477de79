import type { Harness } from "./harness.js"
import type { SpiTarget } from "./serial.js"

/** The 74HC595: a shift register whose outputs follow it when the latch rises. */
export class Hc595 implements SpiTarget {
    private shifted = 0
    private latchHigh = false

    constructor(private readonly harness: Harness) {}

    shift(_atNs: number, byte: number): void {
        this.shifted = byte
    }

    setLatch(atNs: number, high: boolean): void {
        if (high && !this.latchHigh)
            this.harness.update(atNs, bit => (this.shifted & (1 << bit) ? "high" : "low"))
        this.latchHigh = high
    }
}
