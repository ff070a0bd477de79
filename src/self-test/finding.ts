/** One result of the self-test. Which numbers it has depends on the check. */
export interface Finding {
    check: "bus" | "i2c" | "wiring" | "ddram" | "cgram" | "clear" | "patterns"
    /** False if something is wrong. */
    ok: boolean
    /** The whole finding in words, in ASCII. */
    message: string
    /** 0, or 1 for the lower half of a 40x4. */
    chip?: number
    /** The lines at fault, such as "DB5" or "RS". Left out where they cannot be told. */
    lines?: string[]
    /** The display's I2C address, and the other addresses in the displays' ranges that answer. */
    address?: number
    others?: number[]
    /** How many bytes of a memory lost what was written. */
    badBytes?: number
    /** Bounds on the time that Clear Display takes. */
    minMs?: number
    maxMs?: number
}

export function hexByte(byte: number): string {
    const digits = "0123456789ABCDEF"
    return "0x" + digits[byte >> 4] + digits[byte & 15]
}
