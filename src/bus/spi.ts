import type { Pin } from "../platform.js"

/** The SPI port's clock and data pins, which several devices may share. */
export interface SpiPins<P = Pin> {
    sck: P
    mosi: P
}

/** A clock so slow that eight bits outlast an instruction, with a tenth to spare. A run then needs no waits. */
export function pacedHz(executionNs: number): number {
    return Math.floor(8e9 / (executionNs * 1.1))
}
