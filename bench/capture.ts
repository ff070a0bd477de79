import { spawnSync } from "node:child_process"
import { existsSync, mkdtempSync, rmSync, statSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { checkCapture } from "../sim/capture/check.js"
import { PACKAGE_ROOT } from "../sim/package-root.js"
import { genericModule } from "../src/controller/catalogue.js"

const RECORDING = join(PACKAGE_ROOT, "../shared/captures/hd44780-reset-init-hello.sr")
const BUILT_COMMAND = join(PACKAGE_ROOT, "dist/sim/cli/main.js")
const DECODER = "parallel:clk=e:d0=d4:d1=d5:d2=d6:d3=d7:d4=rs:clock_edge=falling"
const RUNS = 7

async function fastestMs(task: () => unknown, runs = RUNS): Promise<number> {
    let fastest = Infinity
    for (let run = 0; run < runs; run++) {
        const start = performance.now()
        await task()
        fastest = Math.min(fastest, performance.now() - start)
    }
    return fastest
}

/** The output decides, not the status: some builds of sigrok-cli abort as they exit, with the work done. */
function run(command: string, args: string[], expected: RegExp): void {
    const { stdout, stderr } = spawnSync(command, args, { encoding: "utf8" })
    if (!expected.test(stdout)) throw new Error(`${command} ${args.join(" ")} failed: ${stderr}`)
}

/** How fast the 50 MHz recording is checked, beside sigrok-cli's parallel decoder. */
export async function benchCapture(): Promise<string> {
    if (!existsSync(RECORDING)) return "Capture throughput: skipped, since ../shared/captures is absent.\n"
    const spec = genericModule("16x2")()
    const { endNs, findings } = await checkCapture(RECORDING, spec)
    const samples = (endNs * findings.sampleRateHz!) / 1e9
    const rows: [string, number][] = [
        ["charlcd, .sr, in process", await fastestMs(() => checkCapture(RECORDING, spec))],
    ]
    const notes: string[] = []

    if (existsSync(BUILT_COMMAND)) {
        const args = [BUILT_COMMAND, "check", RECORDING, "--module", "16x2"]
        rows.push([
            "charlcd check, whole command",
            await fastestMs(() => run(process.execPath, args, /Hello LCD/)),
        ])
    } else {
        notes.push("The whole command is not timed: run `npm run build` first.")
    }

    let sigrokMs: number | undefined
    if (spawnSync("sigrok-cli", ["--version"]).error) {
        notes.push("sigrok-cli is not installed, so there is nothing to compare with.")
    } else {
        sigrokMs = await fastestMs(() => run("sigrok-cli", ["-i", RECORDING, "-P", DECODER], /parallel-1/))
        rows.push(["sigrok-cli, whole command", sigrokMs], await timeAsCsv())
        const startUpMs = await fastestMs(() => run("sigrok-cli", ["-P", "parallel", "--show"], /parallel/))
        notes.push(
            `Of sigrok-cli's time, ${startUpMs.toFixed(0)} ms is start-up; without it, charlcd in process is ${((sigrokMs - startUpMs) / rows[0][1]).toFixed(1)}× as fast.`,
        )
    }

    const table = rows.map(([name, ms]) => [
        name,
        ms.toFixed(1),
        (samples / ms / 1000).toFixed(0),
        sigrokMs ? `${(sigrokMs / ms).toFixed(2)}×` : "–",
    ])
    return [
        `The 50 MHz recording, ${(samples / 1e6).toFixed(1)} million samples (fastest of ${RUNS} runs; the CSV once)`,
        ...[["", "ms", "Msamples/s", "vs sigrok"], ...table].map(
            ([name, ...cells]) => name.padEnd(36) + cells.map(cell => cell.padStart(12)).join(""),
        ),
        ...notes,
        "",
    ].join("\n")
}

async function timeAsCsv(): Promise<[string, number]> {
    const folder = mkdtempSync(join(tmpdir(), "charlcd-"))
    try {
        const file = join(folder, "capture.csv")
        spawnSync("sigrok-cli", ["-i", RECORDING, "-O", "csv", "-o", file])
        const ms = await fastestMs(() => checkCapture(file, genericModule("16x2")()), 1)
        return [`charlcd, ${(statSync(file).size / 1e6).toFixed(0)} MB of CSV, in process`, ms]
    } finally {
        rmSync(folder, { recursive: true })
    }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) process.stdout.write(await benchCapture())
