/** The module's pins as bits of one word. DB0–DB7 are bits 0–7. */
export const DATA = 0xff
export const LOW_NIBBLE = 0x0f
export const RS = 1 << 8
export const RW = 1 << 9
export const E = 1 << 10
/** The enable of a 40x4's second chip. */
export const E2 = 1 << 11
/** ST7036 chip select, active low. */
export const CSB = 1 << 12
/** ST7036 reset, active low. */
export const RESET = 1 << 13

// prettier-ignore
export const SIGNALS = {
    RS, RW, E, E2,
    DB0: 1, DB1: 2, DB2: 4, DB3: 8, DB4: 16, DB5: 32, DB6: 64, DB7: 128,
    CSB, RESET,
}

export type SignalName = keyof typeof SIGNALS

export function signalNames(mask: number): SignalName[] {
    return (Object.keys(SIGNALS) as SignalName[]).filter(name => SIGNALS[name] & mask)
}
