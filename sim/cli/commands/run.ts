import { setImmediate, setTimeout } from "node:timers/promises"
import type { Command } from "commander"
import { duration, printable } from "../../format.js"
import { BLINK_NS } from "../../glass/glass.js"
import type { Application } from "../../runners/application.js"
import { Board } from "../../wiring/board.js"
import type { Console } from "../console.js"
import { addEmulationOptions, addGlassOptions, boardOptions, parseDuration } from "../options.js"
import { parsePins } from "../pins.js"
import { recordFirstModule } from "../recording.js"
import { drawPanels, report } from "../report.js"
import { startApplication, type RunOptions } from "../session.js"

/** Where no one is watching, an application that never ends is stopped after this. */
const UNATTENDED_NS = 60e9
const FRAME_NS = 40e6

/** Keeps a picture at the bottom of a terminal, under whatever else is printed. */
class LivePicture {
    private shown = ""

    constructor(private readonly console: Console) {}

    draw(picture: string): void {
        if (picture === this.shown) return
        const height = this.shown.split("\n").length - 1
        this.console.out((height ? `\x1b[${height}F\x1b[J` : "") + picture)
        this.shown = picture
    }
}

/** Runs an application at the pace of the wall clock, and calls back for each frame. */
export async function runInRealTime(
    application: Application,
    board: Board,
    endNs: number,
    stop: AbortSignal,
    onFrame: () => void,
): Promise<void> {
    while (!application.finished && board.clock.nowNs < endNs && !stop.aborted) {
        const [startMs, startNs] = [performance.now(), board.clock.nowNs]
        await application.runUntil(Math.min(endNs, startNs + FRAME_NS))
        onFrame()
        const aheadMs = (board.clock.nowNs - startNs) / 1e6 - (performance.now() - startMs)
        await (aheadMs > 0 ? setTimeout(aheadMs) : setImmediate())
    }
}

async function run(file: string, options: RunOptions, console: Console): Promise<void> {
    const board = new Board(boardOptions(options))
    const endRecording = recordFirstModule(board, options.vcd)
    const picture = new LivePicture(console)
    const application = await startApplication(file, board, options, line => {
        picture.draw("")
        console[options.json ? "err" : "out"](printable(line) + "\n")
    })
    if (console.live && !options.json) {
        await runInRealTime(application, board, options.for ?? Infinity, console.interrupted(), () =>
            picture.draw(
                drawPanels(board.panels, console, Math.floor(board.clock.nowNs / BLINK_NS) % 2 === 1),
            ),
        )
        picture.draw("")
    } else {
        await application.runUntil(options.for ?? UNATTENDED_NS)
        if (!application.finished && !options.for) {
            console.err(
                `Stopped after ${duration(UNATTENDED_NS)} of emulated time; --for sets another limit.\n`,
            )
        }
    }
    endRecording()
    if (!board.panels.length && !application.crash) {
        console.err(
            "The application started no display. For one with a driver of its own, give --module and --pins.\n",
        )
    }
    report({ panels: board.panels, elapsedNs: board.clock.nowNs, crash: application.crash }, options, console)
}

export function addRunCommand(program: Command, console: Console): void {
    const command = program
        .command("run")
        .summary("run an application against an emulated module")
        .description(
            "Run an application against an emulated module, and check every edge. It takes a DeviceScript " +
                "application (.ts), a built Espruino file (.js) or RP2040 firmware (.uf2). It stops when the " +
                "application has nothing left to do.",
        )
        .argument("<file>", "the application, unchanged from what goes on the board")
        .option(
            "--for <time>",
            "stop after this much emulated time, such as 500ms (without a terminal: 60s)",
            parseDuration,
        )
        .option("--pins <list>", "the wiring, for a driver other than this one: rs=2,e=3,d4=4,…", parsePins)
        .option("--bootrom <file>", "the RP2040's boot ROM as a raw binary, which firmware needs")
    addGlassOptions(command, "default: the one that the application starts")
    addEmulationOptions(command, "default: as the application wires it")
        .addHelpText("after", "\nExample:\n  charlcd run src/main.ts --for 5s --osc-khz 190")
        .action((file: string, options: RunOptions) => run(file, options, console))
}
