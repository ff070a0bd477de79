import { execFile } from "node:child_process"
import { cpSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { promisify } from "node:util"
import { PACKAGE_ROOT } from "../../sim/package-root.js"
import type { Firmware } from "../../sim/runners/rp2040/run.js"

export const { PICO_RUNTIME = "", PICO_BOOTROM = "" } = process.env
/** Why nothing can run on the real firmware, if so. */
export const NO_FIRMWARE = PICO_RUNTIME && PICO_BOOTROM ? "" : "PICO_RUNTIME and PICO_BOOTROM are not set"

const DEVS = join(PACKAGE_ROOT, "node_modules/@devicescript/cli/devicescript")

const projects: string[] = []
process.on("exit", () => projects.forEach(project => rmSync(project, { recursive: true, force: true })))

function copyInto(folder: string, paths: string[]): void {
    for (const path of paths) cpSync(join(PACKAGE_ROOT, path), join(folder, path), { recursive: true })
}

/**
 * Makes a flashable image with `devs bundle`, in a temporary project that has the library installed.
 * @param entry A file of this repository, or one of `files`.
 */
export async function bundle(
    entry: string,
    board = "pico",
    files: Record<string, string> = {},
): Promise<string> {
    const project = mkdtempSync(join(tmpdir(), "charlcd-"))
    projects.push(project)
    copyInto(project, ["src", "examples", "boards", "bench/apps"])
    // Without a package.json, the compiler silently drops `configureHardware`.
    for (const [name, text] of Object.entries({ "package.json": "{}", "devsconfig.json": "{}", ...files }))
        writeFileSync(join(project, name), text)
    // A link to this checkout would bring a second copy of DeviceScript's packages with it.
    const entries = readdirSync(PACKAGE_ROOT).filter(name => name.endsWith(".ts"))
    copyInto(join(project, "node_modules/devicescript-charlcd"), ["package.json", "src", ...entries])

    // `devs` downloads the runtime unless it finds a fresh copy here. It patches that one for a custom board.
    cpSync(PICO_RUNTIME, join(project, ".devicescript/cache/devicescript-rp2040-pico.uf2"))
    const image = join(project, "firmware.uf2")
    await promisify(execFile)(
        process.execPath,
        [DEVS, "bundle", "--board", board, "--flash-file", image, entry],
        {
            cwd: project,
            env: { ...process.env, CI: "1" },
        },
    ).catch(error => {
        throw new Error(`devs bundle failed on ${entry}\n${error.stdout}${error.stderr}`)
    })
    return image
}

/** What the application has logged, and its uncaught errors. The runtime keeps them as text in RAM. */
export function runtimeLog({ mcu }: Firmware): string[] {
    return (
        Buffer.from(mcu.sram)
            .toString("latin1")
            .match(/(?<=\n)[!*>] [ -~]+(?=\n)/g) ?? []
    )
}
