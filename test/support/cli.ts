import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { dirname, join } from "node:path"
import { charlcd } from "../../sim/cli/program.js"

/** Runs the command line in this process, without a terminal unless `overrides` says otherwise. */
export async function cli(args, overrides = {}) {
    const result = { status: 0, out: "", err: "" }
    result.status = await charlcd(args, {
        out: text => (result.out += text),
        err: text => (result.err += text),
        live: false,
        colour: false,
        columns: 132,
        status: 0,
        interrupted: () => new AbortController().signal,
        ...overrides,
    })
    return result
}

export async function cliJson(...args) {
    const result = await cli([...args, "--json"])
    if (!result.out) throw new Error(`no JSON, status ${result.status}: ${result.err}`)
    return { ...result, ...JSON.parse(result.out) }
}

const folders = []
process.on("exit", () => folders.forEach(folder => rmSync(folder, { recursive: true, force: true })))

/** A temporary folder holding the given files, removed when the tests end. */
export function scratch(files = {}) {
    const folder = mkdtempSync(join(tmpdir(), "charlcd-"))
    folders.push(folder)
    for (const [name, content] of Object.entries(files)) {
        mkdirSync(dirname(join(folder, name)), { recursive: true })
        writeFileSync(join(folder, name), content)
    }
    return folder
}

/** Runs source text as a user's DeviceScript project, on the real VM. */
export function runOnVm(source, ...options) {
    const project = scratch({ "devsconfig.json": "{}", "src/main.ts": source })
    return cliJson("run", join(project, "src/main.ts"), ...options)
}
