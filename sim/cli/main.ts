import { processConsole } from "./console.js"
import { charlcd } from "./program.js"

// A reader such as `head` may close the pipe early, which is not a failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : 2))

process.exitCode = await charlcd(process.argv.slice(2), processConsole())
