import { PNG } from "pngjs"
import { appearanceOf } from "../catalogue.js"
import type { Panel } from "../chip/panel.js"
import { glassColours } from "./colours.js"
import { readGlass } from "./glass.js"

const PITCH = 8

export function drawPng([panel]: Panel[]): Buffer {
    const glass = readGlass(panel)
    const colours = glassColours(glass, appearanceOf(panel.spec))
    const rowDots = glass.dots[0][0].length + 1
    const png = new PNG({ width: panel.spec.columns * 6 * PITCH, height: panel.spec.rows * rowDots * PITCH })
    for (let at = 0; at < png.width * png.height; at++) {
        const [x, y] = [at % png.width, at / png.width].map(pixel => Math.floor(pixel / PITCH))
        const row = glass.dots[Math.floor(y / rowDots)][Math.floor(x / 6)][y % rowDots]
        png.data.set([...(row & (16 >> (x % 6)) ? colours.lit : colours.ground), 255], at * 4)
    }
    return PNG.sync.write(png)
}
