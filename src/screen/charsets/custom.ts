import type { Charset } from "./charset.js"

export function customCharset(codes: Record<string, number>): Charset {
    return "custom" + Object.keys(codes).length
}
