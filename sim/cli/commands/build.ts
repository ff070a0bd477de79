import { writeFileSync } from "node:fs"
import { dirname, extname, relative, resolve, sep } from "node:path"
import type { Command } from "commander"
import { UsageError } from "../../usage-error.js"
import type { Console } from "../console.js"
import { checkInputFile, writableFile } from "../options.js"

async function build(file: string, out: string, console: Console): Promise<void> {
    checkInputFile(file)
    if (extname(out) !== ".js") throw new UsageError(`--out must name a .js file, not ${out}`)
    // The compilers are large, so only this command loads them.
    const { buildForEspruino } = await import("../../espruino/build.js")
    const { code, map, sources } = await buildForEspruino(file)
    if (sources.some(source => resolve(source) === resolve(out))) {
        throw new UsageError(`${out} is one of the application's sources; give --out another name`)
    }
    writeFileSync(out, code + "\n")
    const sourceRoot = relative(dirname(out), ".").replaceAll(sep, "/")
    writeFileSync(out + ".map", JSON.stringify({ ...JSON.parse(map), sourceRoot }))
    console.out(`${out}: ${code.length + 1} bytes\n`)
}

export function addBuildCommand(program: Command, console: Console): void {
    program
        .command("build")
        .summary("make one file to upload to an Espruino board")
        .description(
            "Bundle an application with the parts of the driver that it uses, for Espruino. What Espruino would " +
                "reject or misread fails the build. A source map for `charlcd run` is saved beside the file.",
        )
        .argument("<file>", "the application, in TypeScript or JavaScript")
        .requiredOption("--espruino", "build for Espruino (`devs build` builds for DeviceScript)")
        .requiredOption("--out <file>", "the .js file to write", writableFile)
        .addHelpText("after", "\nExample:\n  charlcd build app.ts --espruino --out app.js")
        .action((file: string, options: { out: string }) => build(file, options.out, console))
}
