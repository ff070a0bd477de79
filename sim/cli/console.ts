import type { Terminal } from "../glass/terminal.js"

/** Where a command's output goes, and how it ends. */
export interface Console extends Terminal {
    out(text: string): void
    err(text: string): void
    /** Standard output is a terminal, so the glass can be redrawn in place. */
    live: boolean
    /** 0 clean or warnings only, 1 a violation of severity error or a crash, 2 bad input or usage. */
    status: number
    /** Fires when the user asks a long-running command to stop. */
    interrupted(): AbortSignal
}

export function processConsole(): Console {
    const { stdout, stderr } = process
    return {
        out: text => stdout.write(text),
        err: text => stderr.write(text),
        live: !!stdout.isTTY,
        colour: !!stdout.isTTY && stdout.hasColors(),
        columns: stdout.columns || 132,
        status: 0,
        interrupted() {
            const controller = new AbortController()
            // npm and tsx pass a Ctrl-C on, so one key press can arrive twice.
            process.on("SIGINT", () => controller.abort())
            return controller.signal
        },
    }
}
