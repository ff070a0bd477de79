import { PNG } from "pngjs"
import type { Rgb } from "../catalogue.js"
import type { Box } from "./outline.js"

export const PIXELS_PER_MM = 20

interface Edge {
    radius?: number
    /** The width over which the edge fades. */
    blur?: number
}

interface Paint extends Edge {
    /** The colour at the bottom of a gradient. */
    to?: Rgb
    opacity?: number
    /** Paints only the rim, fading inwards over `blur`. */
    inset?: boolean
}

/** An image on which rounded boxes are painted, measured in millimetres. It starts transparent. */
export class Raster {
    private readonly png: PNG
    /** How far down the image y = 0 lies. */
    top = 0

    constructor(width: number, height: number) {
        this.png = new PNG({
            width: Math.round(width * PIXELS_PER_MM),
            height: Math.round(height * PIXELS_PER_MM),
        })
    }

    fill(box: Box, colour: Rgb, paint: Paint = {}): void {
        const { data } = this.png
        const { to = colour, opacity = 1 } = paint
        this.cover(box, paint, (at, coverage, down) => {
            const alpha = coverage * opacity
            const total = alpha + (data[at + 3] / 255) * (1 - alpha)
            for (let channel = 0; channel < 3; channel++) {
                const value = colour[channel] + (to[channel] - colour[channel]) * down
                data[at + channel] += ((value - data[at + channel]) * alpha) / total + 0.5
            }
            data[at + 3] = total * 255 + 0.5
        })
    }

    /** Makes a hole through everything painted so far. */
    cut(box: Box, radius: number): void {
        this.cover(box, { radius }, (at, coverage) => (this.png.data[at + 3] *= 1 - coverage))
    }

    /** Lays an image of the same size over this one. */
    overlay({ png: { data: over } }: Raster): void {
        const { data } = this.png
        for (let at = 0; at < data.length; at += 4) {
            const share = data[at + 3] ? over[at + 3] / 255 : 1
            for (let i = at; i < at + 3; i++) data[i] += (over[i] - data[i]) * share + 0.5
            data[at + 3] = Math.max(data[at + 3], over[at + 3])
        }
    }

    encode(): Buffer {
        // Most rows are nearly the row above, and most dots nearly the one before.
        return PNG.sync.write(this.png, { filterType: 2, deflateStrategy: 0, deflateLevel: 6 })
    }

    /** Visits each pixel under a box, with how much of it is covered and how far down the box it is. */
    private cover(box: Box, edge: Paint, visit: (at: number, coverage: number, down: number) => void): void {
        const [left, top, width, height, radius, blur] = [
            ...[box.x, box.y + this.top, box.width, box.height],
            ...[edge.radius ?? 0, edge.blur ?? 0],
        ].map(mm => mm * PIXELS_PER_MM)
        const [lastX, lastY] = [
            Math.min(this.png.width, left + width + blur),
            Math.min(this.png.height, top + height + blur),
        ]
        for (let y = Math.max(0, Math.floor(top - blur)); y < lastY; y++) {
            const dy = Math.abs(y + 0.5 - top - height / 2) - height / 2 + radius
            const down = clamp((y - top) / height)
            for (let x = Math.max(0, Math.floor(left - blur)); x < lastX; x++) {
                const dx = Math.abs(x + 0.5 - left - width / 2) - width / 2 + radius
                const outside = (dx > 0 && dy > 0 ? Math.sqrt(dx * dx + dy * dy) : Math.max(dx, dy)) - radius
                const coverage = edge.inset
                    ? clamp(0.5 - outside) * clamp(1 + outside / blur) ** 2
                    : clamp(0.5 - outside / Math.max(blur, 1))
                if (coverage > 1e-3) visit((y * this.png.width + x) * 4, coverage, down)
            }
        }
    }
}

function clamp(share: number): number {
    return share < 0 ? 0 : share > 1 ? 1 : share
}
