import assert from "node:assert/strict"
import { spawnSync } from "node:child_process"
import { existsSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { PACKAGE_ROOT } from "../../sim/package-root.js"
import { cliJson, scratch } from "../support/cli.js"

const FOLDER = join(PACKAGE_ROOT, "../shared/captures")
const EXPECTED = join(FOLDER, "expected.json")
const hasSigrok = !spawnSync("sigrok-cli", ["--version"]).error
/** The others take sigrok-cli many seconds and hundreds of megabytes as CSV. */
const SMALL = /shiftcursor|textdirection/

async function assertScreen(file, { module, errors, ...screen }) {
    const { codes, displayOn, cursor, blink, violations, status } = await cliJson(
        "check",
        file,
        "--module",
        module,
    )
    assert.deepEqual({ codes, displayOn, cursor, blink }, screen)
    assert.deepEqual([violations.filter(each => each.severity === "error").length, status], [errors, 0])
}

describe("recordings of real displays", () => {
    if (!existsSync(EXPECTED)) return void it.skip("are skipped without ../shared/captures")
    if (!hasSigrok) it.skip("are not converted to VCD and CSV without sigrok-cli")

    for (const [name, expected] of Object.entries(JSON.parse(readFileSync(EXPECTED, "utf8")))) {
        it(`${name} gives its screen with no error`, () => assertScreen(join(FOLDER, name), expected))

        const formats = SMALL.test(name) ? ["vcd", "csv", "csv:time=true:dedup=true:label=channel"] : ["vcd"]
        for (const format of hasSigrok ? formats : []) {
            it(`${name} gives the same as ${format}`, async () => {
                const file = join(scratch(), "converted")
                spawnSync("sigrok-cli", ["-i", join(FOLDER, name), "-O", format, "-o", file])
                await assertScreen(file, expected)
            })
        }
    }
})
