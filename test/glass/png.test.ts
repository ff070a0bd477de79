import assert from "node:assert/strict"
import { existsSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { PNG } from "pngjs"
import { appearanceOf, findModule, MODULES } from "../../sim/catalogue.js"
import { Panel } from "../../sim/chip/panel.js"
import { report } from "../../sim/cli/report.js"
import { outlineOf } from "../../sim/glass/outline.js"
import { drawPng } from "../../sim/glass/png.js"
import { PIXELS_PER_MM } from "../../sim/glass/raster.js"
import { cli, scratch } from "../support/cli.js"

const spec = name => findModule(name)()
const brightness = ([red, green, blue]) => red + green + blue

function panelAfter(name, ...instructions) {
    const panel = new Panel(spec(name), { wired: 0 })
    for (const code of instructions) panel.chips[0].execute(0, code)
    return panel
}

function pixel(png, xMm, yMm) {
    const at = 4 * (Math.floor(yMm * PIXELS_PER_MM) * png.width + Math.floor(xMm * PIXELS_PER_MM))
    return [...png.data.subarray(at, at + 4)]
}

/** A cell of a picture as rows of # and ., by which of the module's two colours each dot is nearer to. */
function readCell(png, name, column, row, dotRows = 8) {
    const { dot, dotPitch, cellPitch } = outlineOf(spec(name), dotRows)
    const colours = appearanceOf(spec(name))
    const read = (across, down) => {
        const x = dot.x + column * cellPitch[0] + (across + 0.5) * dotPitch[0]
        const seen = brightness(pixel(png, x, dot.y + row * cellPitch[1] + (down + 0.5) * dotPitch[1]))
        return Math.abs(seen - brightness(colours.dot)) < Math.abs(seen - brightness(colours.background))
            ? "#"
            : "."
    }
    return Array.from({ length: dotRows }, (_, down) =>
        [0, 1, 2, 3, 4].map(across => read(across, down)).join(""),
    )
}

async function preview(...args) {
    const file = join(scratch(), "glass.png")
    assert.equal((await cli(["preview", ...args, "--png", file])).status, 0)
    return PNG.sync.read(readFileSync(file))
}

const draw = (...panels) => PNG.sync.read(drawPng(panels))
const F = ["#####", "#....", "#....", "####.", "#....", "#....", "#....", "....."]
const BLANK = Array(8).fill(".....")

describe("--png", () => {
    for (const name of ["SSC2F16DLNW-S", "C81D-FTW-LW65", "40x4"]) {
        it(`shows a letter in the last cell of a ${name}, dot for dot`, async () => {
            const { columns, rows } = spec(name)
            const png = await preview("\n".repeat(rows - 1) + "F".padStart(columns), "--module", name)
            assert.deepEqual(readCell(png, name, columns - 1, rows - 1), F)
            assert.deepEqual(readCell(png, name, 0, 0), BLANK)
        })
    }

    it("has the datasheet's proportions, holes that are see-through, and faint unlit dots", async () => {
        const png = await preview(" ")
        assert.deepEqual([png.width / PIXELS_PER_MM, png.height / PIXELS_PER_MM], [80, 36])
        assert.equal(pixel(png, 2.5, 2.5)[3], 0)
        const [betweenCells, unlit] = [40, 40.6].map(x => brightness(pixel(png, x, 15.3)))
        assert.ok(unlit - betweenCells > 10 && unlit - betweenCells < 80, `${unlit} on ${betweenCells}`)
    })

    it("keeps every module's dots inside its window, and the window inside its board", () => {
        for (const module of MODULES.map(module => module())) {
            for (const dotRows of module.rows === 1 ? [8, 11] : [8]) {
                const { board, window, dot } = outlineOf(module, dotRows)
                assert.ok(window.x > 0 && window.y + window.height < board.height, module.name)
                assert.ok(dot.x > window.x && dot.y > window.y, module.name)
            }
        }
    })

    it("draws the cursor on the eleventh row of the tall font, and a blinking one as a block", () => {
        const underlined = readCell(draw(panelAfter("8x1", 0x34, 0x0e)), "8x1", 0, 0, 11)
        assert.deepEqual(underlined, [...Array(10).fill("....."), "#####"])
        assert.deepEqual(readCell(draw(panelAfter("8x1", 0x0d)), "8x1", 0, 0), Array(8).fill("#####"))
    })

    it("stacks two displays, and darkens the one whose backlight is off", () => {
        const dark = panelAfter("SSC2F16DLNW-S")
        dark.dim("backlight", 0)
        const png = draw(panelAfter("SSC2F16DLNW-S"), dark)
        const [upper, lower] = [18, png.height / PIXELS_PER_MM - 18].map(y => brightness(pixel(png, 40, y)))
        assert.ok(lower > 0 && lower < upper / 3, `${lower} under ${upper}`)
    })

    it("says so when there is no display to draw", () => {
        const png = join(scratch(), "glass.png")
        let err = ""
        report({ panels: [], elapsedNs: 0 }, { png }, { out() {}, err: text => (err += text) })
        assert.match(err, /no display to draw/)
        assert.ok(!existsSync(png))
    })
})
