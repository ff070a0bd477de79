import type { ModuleSpec } from "../../src/controller/module.js"

export type Size = [width: number, height: number]

export interface Box {
    x: number
    y: number
    width: number
    height: number
}

/** Where a module's parts are, in millimetres from its top left corner. */
export interface Outline {
    board: Box
    /** The viewing area. */
    window: Box
    /** The top left dot. */
    dot: Box
    dotPitch: Size
    cellPitch: Size
}

const DOT_GAP = 0.05
/** From the SSC2F16DLNW-S's sheet, and used for every module whose sheet has no such figures. */
const USUAL_PITCHES = { dotPitch: [0.6, 0.7] as Size, cellWidth: 3.55 }
const ROW_GAP = 0.35

/** From the datasheets, but for the C81D's and C81B's pitches and the C81B's window, which are estimates. */
const PARTS: [RegExp, { board: Size; window: Size; dotPitch?: Size; cellWidth?: number }][] = [
    [/^SSC/, { board: [80, 36], window: [66, 16] }],
    [/^C82B/, { board: [58, 32], window: [38, 16] }],
    [/^C81C/, { board: [69, 27], window: [45, 13.5], dotPitch: [0.85, 0.95], cellWidth: 5.2 }],
    [/^C81D/, { board: [55, 27.6], window: [51, 14.5], dotPitch: [0.95, 1.05], cellWidth: 5.8 }],
    [/^C81B/, { board: [53, 23], window: [36, 10], dotPitch: [0.65, 0.75], cellWidth: 4 }],
]

/** An ST7036 sits on the glass itself, which has clip pins and no board. */
export const isBareGlass = (spec: ModuleSpec): boolean => spec.chip === "ST7036"

export function grown({ x, y, width, height }: Box, across: number, down = across): Box {
    return { x: x - across, y: y - down, width: width + 2 * across, height: height + 2 * down }
}

/** @param dotRows 8, or 11 with the tall font. */
export function outlineOf(spec: ModuleSpec, dotRows: number): Outline {
    const part = PARTS.find(([name]) => name.test(spec.name))?.[1]
    const { dotPitch, cellWidth } = { ...USUAL_PITCHES, ...part }
    const cellPitch: Size = [cellWidth, dotRows * dotPitch[1] + ROW_GAP]
    const active: Size = [
        (spec.columns - 1) * cellWidth + 5 * dotPitch[0] - DOT_GAP,
        spec.rows * cellPitch[1] - ROW_GAP - DOT_GAP,
    ]
    const window = part?.window ?? [Math.ceil(active[0]) + 8, Math.ceil(active[1]) + 4]
    const bare = isBareGlass(spec)
    const [width, height] =
        part?.board ??
        (bare ? [window[0] + 4, window[1] + 11] : [Math.max(window[0] + 15, 54), window[1] + 20])
    const middle = bare ? height - 1.5 - window[1] / 2 : height / 2
    // On the grid of DOT_GAP, so that the dots of a picture have sharp edges.
    const snap = (mm: number): number => Math.round(mm / DOT_GAP) * DOT_GAP
    const centred = (size: Size): Box => ({
        x: snap((width - size[0]) / 2),
        y: snap(middle - size[1] / 2),
        width: size[0],
        height: size[1],
    })
    return {
        board: { x: 0, y: 0, width, height },
        window: centred(window),
        dot: { ...centred(active), width: dotPitch[0] - DOT_GAP, height: dotPitch[1] - DOT_GAP },
        dotPitch,
        cellPitch,
    }
}
