/** Puts the DeviceScript runtime, a board's pin names and an application on that board. */
import { existsSync, readFileSync } from "node:fs"
import { program } from "commander"
import { boardIds, findBoard, flashCommands } from "../sim/starter/boards.js"
import { UsageError } from "../sim/usage-error.js"
import { devs } from "./devs.js"

/** The compiler checks pins against the board that is imported, which need not be the one that is flashed. */
function checkPins(board, application) {
    if (!existsSync(application)) throw new UsageError(`${application} does not exist`)
    const used = [...readFileSync(application, "utf8").matchAll(/\bpins\.(\w+)/g)].map(match => match[1])
    const missing = [...new Set(used)].filter(name => !(name in board.pins))
    if (!missing.length) return
    const names = Object.keys(board.pins).join(", ")
    throw new UsageError(`${application} uses ${missing.join(", ")}, but ${board.id} has only ${names}`)
}

function flash(name, rest) {
    const [application, ...options] =
        rest.length && !rest[0].startsWith("-") ? rest : ["src/main.ts", ...rest]
    const board = findBoard(name)
    checkPins(board, application)
    const [bundle, write] = flashCommands(board, application)
    devs(bundle)
    devs([...write, ...options])
}

try {
    program
        .name("npm run flash --")
        .usage("BOARD [APP] [options of `devs flash`]")
        .argument("<board>", boardIds().join(", "))
        .argument("[rest...]", "the application (default: src/main.ts), then options such as --port COM3")
        .passThroughOptions()
        .showHelpAfterError()
        .action(flash)
        .parse()
} catch (error) {
    if (!(error instanceof UsageError)) throw error
    console.error(`error: ${error.message}`)
    process.exitCode = 2
}
