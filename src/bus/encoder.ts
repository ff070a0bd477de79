import type { Bytes, Copier, Platform } from "../platform.js"

/** How the bytes for one chip become port bytes. */
export interface Layout {
    /** What each message starts with. */
    header: number[]
    /** The resting port with each nibble on the data lines. */
    ports: Bytes
    rs: number
    e: number
    /** The fewest port bytes that must follow each byte, to fill its execution time. */
    pad: number
}

/**
 * Makes the message for an instruction, or NO_INSTRUCTION, and a run of data. It holds until the next call.
 * A nibble is two port bytes, with E high and then low. RS moves in port bytes of its own, while E is low.
 */
export type Encode = (instruction: number, bytes: Bytes, from: number, to: number) => Bytes

export type Encoder = (platform: Platform, layout: Layout) => Encode

/** A native encoder may pad with this many port bytes where fewer would do. */
export const ROUND_PAD = 4

/** A table takes a kilobyte, so there is only one. It is for the layout that was the last to come into use. */
let tableLayout: Layout | undefined
let sharedTable: Bytes | undefined

/** Writes the port bytes of each byte of data in turn, with their padding. */
function fillTable(platform: Platform, layout: Layout, table: Bytes): void {
    const { ports, e, pad } = layout
    const step = 4 + pad
    const copy = platform.copier(table)
    for (let low = 0, at = 0; low < 16; low++, at += step) {
        table[at + 2] = ports[low] | e
        for (let i = 3; i < step; i++) table[at + i] = ports[low]
    }
    // Each sixteen are the first sixteen with another high nibble.
    for (let high = 0; high < 16; high++) {
        const start = high * 16 * step
        const port = ports[high]
        if (high) copy(start, table, 0, 16 * step)
        for (let at = start + 15 * step; at >= start; at -= step) {
            table[at] = port | e
            table[at + 1] = port
        }
    }
}

/** With the table, each byte of data costs one native copy. */
export function loopEncoder(platform: Platform, layout: Layout): Encode {
    const { header, ports, rs, e, pad } = layout
    const start = header.length
    let isNew = true
    let last = platform.bytes(0)
    let copyToLast: Copier
    // It is made at the start and then used again, because a heap that has been in use may have no gap so large.
    if (!sharedTable || sharedTable.length < 256 * (4 + pad)) {
        tableLayout = sharedTable = undefined
        sharedTable = platform.bytes(256 * (4 + pad))
    }
    return (instruction, bytes, from, to) => {
        const step = 4 + pad
        let at = start
        if (instruction >= 0) at += step + 2
        const size = at + (to - from) * step
        if (last.length !== size) {
            last = platform.bytes(size)
            copyToLast = platform.copier(last)
            if (start) last[0] = header[0]
        }
        const message = last
        if (instruction >= 0) {
            const high = ports[instruction >> 4] - rs
            const low = ports[instruction & 15] - rs
            message[start] = high
            message[start + 1] = high | e
            message[start + 2] = high
            message[start + 3] = low | e
            message[start + 4] = low
            message[at - 1] = low + rs
            for (let n = pad; n; n--) message[at - 1 - n] = low + rs
        }
        if (at === size) return message
        if (isNew) {
            isNew = false
            fillTable(platform, layout, sharedTable as Bytes)
            tableLayout = layout
        }
        // Locals are quicker to reach.
        const table = sharedTable as Bytes
        const copy = copyToLast
        // Two at a turn, since a turn costs half as much as a copy. An odd one is left to the loop below.
        if (tableLayout === layout) {
            for (const end = to - 1; from < end; from += 2) {
                copy(at, table, bytes[from] * step, step)
                copy(at + step, table, bytes[from + 1] * step, step)
                at += 2 * step
            }
        }
        while (at < size) {
            const high = ports[bytes[from] >> 4]
            const low = ports[bytes[from++] & 15]
            message[at++] = high | e
            message[at++] = high
            message[at++] = low | e
            for (let n = pad + 1; n; n--) message[at++] = low
        }
        return message
    }
}
