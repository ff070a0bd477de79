import { writeFileSync } from "node:fs"
import { appearanceOf } from "../catalogue.js"
import type { Panel } from "../chip/panel.js"
import { duration, printable } from "../format.js"
import { readGlass } from "../glass/glass.js"
import { drawPng } from "../glass/png.js"
import { drawGlass } from "../glass/terminal.js"
import type { Console } from "./console.js"
import type { GlassOptions } from "./options.js"

/** How a command ended. */
export interface Outcome {
    panels: Panel[]
    elapsedNs: number
    crash?: string
    /** Further fields for `--json`, and further text for people. */
    extra?: { json: object; text: string }
}

/** The ways to draw the glass in a terminal, largest first. */
export const DETAILS = ["blocks", "braille", "text"] as const

/** Draws in as much detail as is asked for and fits the width. */
export function drawPanels(
    panels: Panel[],
    console: Console,
    blinkLit = false,
    detail: (typeof DETAILS)[number] = "blocks",
): string {
    const terminal = { colour: console.colour, columns: detail === "blocks" ? console.columns : 0 }
    const draw = (panel: Panel): string[] => {
        const lines = drawGlass(readGlass(panel, blinkLit), appearanceOf(panel.spec), terminal).split("\n")
        const showsDots = detail !== "text" && lines[0].length <= console.columns
        return showsDots ? lines : lines.slice(-panel.spec.rows)
    }
    return panels.map(panel => draw(panel).join("\n") + "\n").join("")
}

function glassJson(panel: Panel | undefined): object {
    if (!panel) return { lines: [], codes: [], displayOn: false, cursor: false, blink: false }
    const { lines, codes, displayOn, cursor, blink } = readGlass(panel)
    return { module: panel.spec.name, lines, codes, displayOn, cursor, blink }
}

function toJson({ panels, elapsedNs, crash, extra }: Outcome): object {
    const violationCounts: Record<string, number> = {}
    for (const [rule, { count }] of panels.flatMap(panel => [...panel.log.tallies])) {
        violationCounts[rule] = (violationCounts[rule] ?? 0) + count
    }
    return {
        ...glassJson(panels[0]),
        elapsedNs: Math.round(elapsedNs),
        violations: panels.flatMap(panel => panel.log.kept).sort((a, b) => a.atNs - b.atNs),
        violationCounts,
        ...(panels.length > 1 && { displays: panels.map(glassJson) }),
        ...(crash !== undefined && { crash }),
        ...extra?.json,
    }
}

function whyBlank({ reached, chips }: Panel): string {
    if (!reached) return " Nothing reached the module: check its wiring, and that the run is long enough."
    if (!chips.every(chip => chip.core.displayOn)) return " The glass is blank: the display is off."
    return chips[0].core.driving ? "" : " The glass is blank: the ST7036's follower or booster is off."
}

function summarise(panel: Panel, elapsedNs: number): string {
    const tallies = [...panel.log.tallies].sort(([, a], [, b]) =>
        a.worst.severity.localeCompare(b.worst.severity),
    )
    const total = tallies.reduce((sum, [, tally]) => sum + tally.count, 0)
    const verdict = total === 0 ? "no violations" : total === 1 ? "1 violation" : `${total} violations`
    const rules = tallies.map(
        ([rule, { count, worst }]) =>
            `  ${worst.severity} ${rule} ×${count}, worst at ${duration(worst.atNs)}: ${worst.message}\n`,
    )
    return `${panel.spec.name}, ${duration(elapsedNs)}: ${verdict}.${whyBlank(panel)}\n${rules.join("")}`
}

/** Prints the outcome, saves its picture and sets the exit status. */
export function report(outcome: Outcome, options: GlassOptions, console: Console): void {
    const { panels, elapsedNs, crash, extra } = outcome
    if (options.json) {
        console.out(JSON.stringify(toJson(outcome)) + "\n")
    } else {
        for (const panel of panels) console.out(drawPanels([panel], console) + summarise(panel, elapsedNs))
        if (extra) console.out(extra.text)
    }
    if (options.png !== undefined) {
        if (panels.length) writeFileSync(options.png, drawPng(panels))
        else console.err(`There is no display to draw, so ${printable(options.png)} was not written.\n`)
    }
    if (crash !== undefined) console.err(`The application crashed: ${printable(crash)}\n`)
    if (crash !== undefined || panels.some(panel => panel.log.hasErrors)) console.status = 1
}
