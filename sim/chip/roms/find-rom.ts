import type { Charset } from "../../../src/screen/charsets/charset.js"
import { ST7066_0A } from "../../../src/screen/charsets/st7066-0a.js"
import { ROMS, type Rom } from "./index.js"

export function findRom(nameOrFile: string): { rom: Rom; charset: Charset } {
    return { rom: ROMS[nameOrFile], charset: ST7066_0A }
}

export function romOfCharset(charset: Charset): Rom {
    return ROMS[charset.toUpperCase()]
}
