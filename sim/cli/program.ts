import { readFileSync } from "node:fs"
import { join } from "node:path"
import { Command, CommanderError } from "commander"
import { printable } from "../format.js"
import { PACKAGE_ROOT } from "../package-root.js"
import { UsageError } from "../usage-error.js"
import { addBuildCommand } from "./commands/build.js"
import { addCheckCommand } from "./commands/check.js"
import { addInitCommand } from "./commands/init.js"
import { addModulesCommand } from "./commands/modules.js"
import { addPreviewCommand } from "./commands/preview.js"
import { addRunCommand } from "./commands/run.js"
import type { Console } from "./console.js"

const BAD_USAGE = 2

/** Runs `charlcd` with the given arguments, and resolves to its exit status. */
export async function charlcd(args: string[], console: Console): Promise<number> {
    const program = new Command("charlcd")
        .description("Run, preview and check programs for HD44780-family character LCDs, with no hardware.")
        .version(JSON.parse(readFileSync(join(PACKAGE_ROOT, "package.json"), "utf8")).version)
        .configureOutput({ writeOut: console.out, writeErr: text => console.err(printable(text)) })
        .addHelpText(
            "after",
            "\nExit status: 0 clean or warnings only, 1 a broken rule or a crash, 2 bad input or usage.",
        )
        .exitOverride()
    addRunCommand(program, console)
    addPreviewCommand(program, console)
    addCheckCommand(program, console)
    addBuildCommand(program, console)
    addInitCommand(program, console)
    addModulesCommand(program, console)
    try {
        await program.parseAsync(args, { from: "user" })
        return console.status
    } catch (error) {
        if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_USAGE
        const isFileError = error instanceof Error && "syscall" in error
        if (!(error instanceof UsageError || isFileError)) throw error
        console.err(`error: ${printable(error.message)}\n`)
        return BAD_USAGE
    }
}
