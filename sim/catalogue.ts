import * as catalogue from "../src/controller/catalogue.js"
import type { LcdModule, ModuleSpec } from "../src/controller/module.js"
import { UsageError } from "./usage-error.js"

export const PARTS: LcdModule[] = [
    catalogue.C81C_BW_LW63,
    catalogue.C81D_FTW_LW65,
    catalogue.C82B_BW_LW65,
    catalogue.C81BXBSYSY6WT33XAA,
    catalogue.SSC2F16DLNW_S,
    catalogue.SSC2F16DLNW_S_3V3,
]

/** Every module that `--module` can name. */
export const MODULES: LcdModule[] = [
    ...PARTS,
    ...catalogue.GENERIC_SIZES.split(", ").map(size =>
        catalogue.genericModule(size as catalogue.GenericSize),
    ),
    ...catalogue.ST7036_SIZES.split(", ").map(size => catalogue.st7036Module(size as catalogue.St7036Size)),
]

/** Finds a module by part number or size, in any letter case. */
export function findModule(name: string): LcdModule {
    const wanted = name.toUpperCase().replaceAll("_", "-")
    const named = (prefix: string): LcdModule | undefined =>
        MODULES.find(module => module().name.toUpperCase() === prefix + wanted)
    const found = named("") ?? named("ST7036-")
    if (found) return found
    throw new UsageError(
        `unknown module "${name}"; use one of ${MODULES.map(module => module().name).join(", ")}`,
    )
}

export function hasTwoChips(spec: ModuleSpec): boolean {
    return spec.columns * spec.rows > 80
}

export type Rgb = [number, number, number]

/** How a module's glass looks. */
export interface Appearance {
    description: string
    background: Rgb
    dot: Rgb
    /** Light dots on a dark ground, which vanish without the backlight. */
    negative: boolean
    backlit: boolean
}

const WHITE_ON_BLUE: Appearance = {
    description: "white on blue",
    background: [24, 64, 214],
    dot: [232, 242, 255],
    negative: true,
    backlit: true,
}
const BLACK_ON_GREY: Appearance = {
    description: "black on grey",
    background: [176, 184, 176],
    dot: [24, 28, 34],
    negative: false,
    backlit: false,
}
const BLACK_ON_GREEN: Appearance = {
    description: "black on yellow-green",
    background: [158, 200, 40],
    dot: [22, 40, 16],
    negative: false,
    backlit: true,
}

export function appearanceOf(spec: ModuleSpec): Appearance {
    if (spec.chip === "ST7036") return BLACK_ON_GREY
    return /-BW-|^SSC/.test(spec.name) ? WHITE_ON_BLUE : BLACK_ON_GREEN
}

/** The lowest voltage that the module is sure to read as high. */
export function inputHighVolts(spec: ModuleSpec): number {
    return /^C8\d[A-Z]-/.test(spec.name) ? 2.2 : Math.round(7 * spec.volts) / 10
}
