/** DeviceScript's `Buffer`, or a `Uint8Array`. */
export interface Bytes {
    readonly length: number
    [index: number]: number
    indexOf(byte: number, from?: number): number
}

/** A GPIO pin, as DeviceScript defines it. */
export interface Pin {
    setMode(mode: number): void
    readonly value?: number
}

/** The values of DeviceScript's `GPIOMode` that the driver uses. */
export const HIGH = 0x12
export const LOW = 0x22
export const PULL_UP = 0x11

/** Copies bytes into the buffer that it was made for. */
export type Copier = (at: number, source: Bytes, from: number, count: number) => void

export interface I2cPort {
    /** One transaction. Resolves to false if no device acknowledges. */
    write(address: number, bytes: Bytes, count: number): Promise<boolean>
    /** Resolves to undefined if no device acknowledges. */
    read(address: number, count: number): Promise<Bytes | undefined>
}

export interface SpiPort {
    configure(hz: number, mode: number): void
    /** Resolves once the last bit has left. */
    write(bytes: Bytes, from: number, to: number): Promise<void>
}

/** Remembers which cell value, from 1 to 255, each spelling of a character has. */
export interface Lexicon {
    /** The value 0 forgets a spelling. */
    teach(spelling: string, value: number): void
    /** The value of a spelling, or 0. */
    recall(spelling: string): number
    /**
     * Sets a text's leading characters into the cells from `at`, until one is not known or the cell `end` is reached.
     * Returns the cell after the last. It may stop early. If it has used the whole text, spaces follow up to `end`.
     * @param mayDrop What does not fit may count as used, if it begins with a known character.
     */
    spell(text: string, at: number, end: number, mayDrop?: boolean): number
    /** How many units of its text `spell` has not used. */
    readonly left: number
}

/** The code of a drawn letter that has no slot. Only the slots have lower codes. */
export const UNPLACED = 0x0e

/** What a `Differ` works on. A row of `cells` and of `sent` is `stride` long, which is a multiple of four. */
export interface Sheets {
    readonly cells: Bytes
    readonly sent: Bytes
    readonly stride: number
    /** The code of each cell value. Those below 0x80 are their own. */
    readonly table: Bytes
    /** Changes within so many cells are sent as one run. It is at most three. */
    readonly oneRun: number
}

export const NEEDS_SLOT = -1

/** Finds what must be sent for one row. */
export interface Differ {
    /**
     * Takes the row as sent, and returns how many cells there are from its first change to its last. If one of those
     * is UNPLACED, it takes nothing and returns NEEDS_SLOT.
     */
    take(): number
    /** The column of the first change. */
    readonly from: number
    /** By column, the codes of those cells. */
    readonly codes: Bytes
    /** By column, 0 for each cell that has not changed, and for two cells past the end. Not set for one run. */
    readonly changes: Bytes
    /** A quick way to tell that the cells sent from a column on have these codes. It may fail to. */
    surelySent?(codes: Bytes, from: number): boolean
}

/** All that the driver needs from a runtime. */
export interface Platform {
    /** Like DeviceScript's: it counts from the clock as last refreshed, and any sleep refreshes the clock. */
    sleep(ms: number): Promise<void>
    /**
     * Call it between pieces of long work. It refreshes the clock and restarts DeviceScript's count of steps, as
     * `sleep(0)` does, and now and then sleeps, which alone lets the runtime's main loop in.
     */
    breathe(): Promise<void>
    /** The clock as last refreshed. */
    millis(): number
    /** Runs a task in the background, once at least `ms` have passed. */
    after(ms: number, task: () => Promise<void>): void
    /**
     * Where tasks can interleave, each waits here for its turn, in the order that they came. All displays take turns,
     * because they may share data lines or a serial bus.
     */
    lock(): Promise<void>
    unlock(): Promise<void>
    bytes(length: number): Bytes
    copier(target: Bytes): Copier
    /** @param knowsAscii It begins with the characters from space to Z and from _ to z as their own values. */
    lexicon(cells: Bytes, knowsAscii: boolean): Lexicon
    differ(sheets: Sheets, at: number): Differ
    /** A text's lines, which can be sliced, and then `undefined`. It may stop after four. The next call may use the array again. */
    lines(text: string): string[]
    /** The parallel bus that last set the data lines. */
    lineOwner?: unknown
    /**
     * The code point of the character at an index. Where units are not whole code points, the number of further units
     * that it takes is added from bit 24 up.
     */
    decode(text: string, index: number): number
    /** Set where some strings cannot be sliced: returns the same text as one that can. */
    sliceable?: (text: string) => string
    /** Set where no compiler has checked the program. */
    checkOptions?(call: string, options: unknown): void
    /** Set by an emulator, to learn what to wire up. */
    observe?(module: unknown, wiring: unknown, options: unknown): void
    /** Set by an emulator whose pins are so fast that a run of idle writes is better counted than made. */
    skipWrites?(count: number): void
}

export const FURTHER_UNITS_SHIFT = 24
export const CODE_POINT = 0xffffff
