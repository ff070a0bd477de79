import assert from "node:assert/strict"
import { readdirSync, readFileSync } from "node:fs"
import { emulate, genericModule } from "../../sim/index.js"
import { selfTest } from "../../src/portable.js"
import { isLit } from "../support/hand.js"
import { diagnose } from "./diagnose.js"

const page = readFileSync(new URL("../../docs/troubleshooting.md", import.meta.url), "utf8")

/** What the page says that a line does to the top row, when stuck low and when stuck high. */
function documented(heading, line) {
    const row = page
        .slice(page.indexOf(heading))
        .split("\n")
        .find(row => row.startsWith(`| ${line} `))
    return row
        .split("|")
        .slice(2, 4)
        .map(cell => cell.trim())
}

function seen({ glass }) {
    if (!glass.displayOn) return "off"
    const top = glass.lines[0].slice(0, 12).trimEnd()
    return top
        ? `\`${top.replaceAll(" ", "·")}\``
        : isLit({ dots: [glass.dots[0]] })
          ? "cursor only"
          : "empty"
}

describe("the troubleshooting page's patterns", () => {
    for (const [bus, heading, bits] of [
        ["4bit", "a 4-bit bus", "4567"],
        ["8bit", "an 8-bit bus", "01234567"],
    ]) {
        it(`are what each stuck line leaves on ${heading}`, async () => {
            for (const line of [...[...bits].map(bit => `DB${bit}`), "RS", "E"]) {
                const glasses = []
                for (const level of [0, 1])
                    glasses.push(
                        seen((await diagnose("16x2", { bus }, { kind: "stuck", line, level })).display),
                    )
                assert.deepEqual(glasses, documented(`### A bad line on ${heading}`, line), line)
            }
        })
    }

    for (const [real, given, row, text] of [
        ["16x1", "16x1-linear", 0, "1ABCDEFG"],
        ["16x1-linear", "16x1", 0, "1ABCDEFG"],
        ["16x4", "20x4", 2, "PQRS3ABC"],
        ["20x4", "16x4", 0, "MNO3ABC"],
    ]) {
        it(`show a ${real} that was taken for a ${given}`, async () => {
            const display = emulate(real)
            await selfTest(genericModule(given), display.bus())
            const line = display.lines[row].trimEnd()
            assert.ok(row ? line.startsWith(text) : line.endsWith(text), line)
            assert.ok(page.includes(`\`${text}\``))
        })
    }
})

describe("the troubleshooting page's messages", () => {
    it("are all in the firmware", () => {
        const root = new URL("../../src/", import.meta.url)
        const files = readdirSync(root, { recursive: true }).filter(name => name.endsWith(".ts"))
        const source = files.map(name => readFileSync(new URL(name, root), "utf8")).join("")
        const quoted = ["## What the findings mean", "## Error messages"]
            .flatMap(heading =>
                page
                    .split(heading)[1]
                    .split("\n## ")[0]
                    .match(/^\| [^|]*/gm),
            )
            .flatMap(cell => cell.match(/(?<=`)\w[^`]*(?=`)/g) ?? [])
            .map(message => message.replace(/^(DB5 and DB6|DB5|RS) /, ""))
        assert.ok(quoted.length > 25)
        assert.deepEqual(
            quoted.filter(message => !source.includes(message)),
            [],
        )
    })
})
