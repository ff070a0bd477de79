import type { Charset } from "../screen/charsets/charset.js"
import type { Controller } from "./controller.js"

/** A module's timing table, under the datasheets' symbols. All are nanoseconds, and minima but for `td`. */
export interface Timing {
    /** E cycle. */
    tc: number
    /** E high, writing. */
    tw: number
    /** E high, reading. */
    twRead: number
    /** RS and R/W before E rises. */
    tsu1: number
    /** RS and R/W after E falls. */
    th1: number
    /** Data before E falls. */
    tsu2: number
    /** Data after E falls. */
    th2: number
    /** From E rising until read data is valid. */
    td: number
    /** Execution times with the oscillator at 270 kHz. */
    instruction: number
    data: number
    clear: number
}

/** What a controller needs beyond the HD44780's instructions. */
export interface Extension {
    /** Sends the extended settings, and gives them time to settle. */
    restore(controller: Controller, settlingMs: number): Promise<void>
    setContrast(controller: Controller, level: number): Promise<void>
}

/** The facts about one display module. */
export interface ModuleSpec {
    name: string
    chip: "ST7066U" | "ST7036"
    columns: number
    rows: number
    /** Supply voltage. */
    volts: number
    timing: Timing
    charset: Charset
    /** One row of glass that the chip drives as two half lines. */
    halved?: boolean
    extension?: Extension
}

/** A display module. It is a function so that the compilers drop the modules that an application does not name. */
export type LcdModule = () => ModuleSpec
