// npx tsx bench/pico.ts [--quick]
import assert from "node:assert/strict"
import { fileURLToPath } from "node:url"
import { GPIOPinState } from "rp2040js"
import { findModule } from "../sim/catalogue.js"
import { NOMINAL_KHZ } from "../sim/chip/chip.js"
import { readGlass } from "../sim/glass/glass.js"
import { Firmware } from "../sim/runners/rp2040/run.js"
import { Board } from "../sim/wiring/board.js"
import { standardWiring, type BusName } from "../sim/wiring/wiring.js"
import { bundle, NO_FIRMWARE, PICO_BOOTROM, runtimeLog } from "../test/support/pico.js"
import { FRAMES, workload } from "./apps/frames.js"
import { Heap } from "./heap.js"
import { table } from "./table.js"

const MARKER_GPIO = 22
const OSCILLATOR_KHZ = 190
const STEP_NS = 1e6
/** The baseline's frames are slow to emulate, and each spans many garbage collections. */
const BASELINE_FRAMES = 20

interface Setup {
    name: string
    app: string
    module?: string
    bus?: BusName
    /** What duinoWitchery/hd44780 publishes for a character. */
    publishedUs?: number
}

const BASELINE: Setup = { name: "Plain driver, 4-bit 16x2", app: "baseline" }
const SETUPS: Setup[] = [
    { name: "4-bit 16x2", app: "4bit" },
    { name: "8-bit 16x2", app: "8bit", bus: "8bit" },
    { name: "4-bit 20x4", app: "20x4", module: "20x4" },
    { name: "PCF8574 16x2, 100 kHz", app: "pcf8574-100", bus: "pcf8574", publishedUs: 487 },
    { name: "PCF8574 16x2, 400 kHz", app: "pcf8574-400", bus: "pcf8574", publishedUs: 130 },
]

/** One of the programs in apps/, on the real firmware. */
class Run {
    readonly board = new Board()
    readonly panel
    readonly firmware: Firmware

    private constructor(image: string, { module = "SSC2F16DLNW-S", bus = "4bit" }: Partial<Setup>) {
        const spec = findModule(module)()
        this.panel = this.board.attach(spec, standardWiring(spec, bus), { oscillatorKHz: OSCILLATOR_KHZ })
        this.firmware = new Firmware(image, { board: this.board, print: () => {} }, PICO_BOOTROM)
    }

    static async start(setup: Omit<Setup, "name">): Promise<Run> {
        return new Run(await bundle(`bench/apps/${setup.app}.ts`), setup)
    }

    /** Runs until the marker pin has pulsed `count` times, and returns what `measure` made of each pulse. */
    pulses<T>(count: number, measure: (ns: number, index: number) => T, onRise?: () => void): T[] {
        const { mcu } = this.firmware
        const results: T[] = []
        let roseAtNs = 0
        mcu.gpio[MARKER_GPIO].addListener((state, before) => {
            if (state === GPIOPinState.High) {
                roseAtNs = mcu.clock.nanos
                onRise?.()
            } else if (before === GPIOPinState.High && results.length < count) {
                results.push(measure(mcu.clock.nanos - roseAtNs, results.length))
            }
        })
        while (results.length < count && !this.firmware.finished)
            this.firmware.runUntil(this.board.clock.nowNs + STEP_NS)
        if (results.length < count)
            throw new Error(
                ["the program stopped", this.firmware.crash, ...runtimeLog(this.firmware)].join("\n"),
            )
        assert.deepEqual(this.panel.log.kept, [])
        return results
    }
}

interface Timings {
    startNs: number
    firstFrameNs: number
    /** For each kind of frame, how long each `show` took. */
    kinds: number[][]
    cells: number
    /** What the controller itself needs for a whole screen and an address for each row. */
    limitNs: number
}

/** A frame only counts if the glass shows it by the time that `show` returns. */
async function time(setup: Setup, timedFrames?: number): Promise<Timings> {
    const run = await Run.start(setup)
    const { columns, rows, timing } = run.panel.spec
    const perKind = FRAMES + 1
    const texts = workload(rows).flatMap(kind =>
        Array.from({ length: perKind }, (_, i) => kind[i % kind.length]),
    )
    const [startNs, ...frames] = run.pulses(
        1 + (timedFrames ? timedFrames + 1 : texts.length),
        (ns, index) => {
            const expected = texts[index - 1]?.split("\n").map(line => line.padEnd(columns))
            if (expected) assert.deepEqual(readGlass(run.panel).lines, expected)
            return ns
        },
    )
    return {
        startNs,
        firstFrameNs: frames[0],
        kinds: workload(rows).map((_, kind) => frames.slice(kind * perKind + 1, (kind + 1) * perKind)),
        cells: columns * rows,
        limitNs: (rows * (columns * timing.data + timing.instruction) * NOMINAL_KHZ) / OSCILLATOR_KHZ,
    }
}

const mean = (values: number[]): number => values.reduce((sum, value) => sum + value) / values.length
const median = (values: number[]): number => [...values].sort((a, b) => a - b)[values.length >> 1]
const ms = (ns: number): string => (ns / 1e6).toFixed(2)

async function speedTables(setups: Setup[]): Promise<string> {
    const baseline = await time(BASELINE, BASELINE_FRAMES)
    const results: [Setup, Timings][] = [[BASELINE, baseline]]
    for (const setup of setups) results.push([setup, await time(setup)])

    const heading = ["median ms", "mean ms", "× plain"]
    const cells = (frames: number[], timings: Timings): string[] => [
        ms(median(frames)),
        ms(mean(frames)),
        timings.cells === baseline.cells ? (mean(baseline.kinds[0]) / mean(frames)).toFixed(1) : "",
    ]
    const all = results.map(([{ name, publishedUs }, timings]) => [
        name,
        ...cells(timings.kinds[0], timings),
        (mean(timings.kinds[0]) / timings.cells / 1e3).toFixed(0),
        `${publishedUs ?? ""}`,
        (mean(timings.kinds[0]) / timings.limitNs).toFixed(1),
        ms(timings.startNs),
    ])
    const first = results.map(([{ name }, timings]) => [
        name,
        ms(timings.firstFrameNs),
        timings.cells === baseline.cells ? (baseline.firstFrameNs / timings.firstFrameNs).toFixed(1) : "",
    ])
    const digit = (kind: number): string[][] =>
        results.slice(1).map(([{ name }, timings]) => [name, ...cells(timings.kinds[kind], timings)])
    return [
        table([
            ["All cells changed", ...heading, "µs a cell", "published", "× chip's limit", "start ms"],
            ...all,
        ]),
        table([["One digit changed", ...heading], ...digit(1)]),
        table([["One digit, with a ° on screen", ...heading], ...digit(2)]),
        table([["First frame after start", "ms", "× plain"], ...first]),
    ].join("\n")
}

/** The live heap at a program's first probes, unless this runtime's heap has an unknown shape. */
async function liveHeap(app: string, probes: number): Promise<number[]> {
    const run = await Run.start({ app })
    let heap: Heap | undefined
    const collect = (): void => (heap ??= Heap.find(run.firmware.mcu))?.collectAtNextAllocation()
    return run.pulses(probes, () => heap?.usedBytes(), collect).filter(bytes => bytes !== undefined)
}

async function heapTable(quick: boolean): Promise<string> {
    const [empty] = await liveHeap("heap-empty", 1)
    if (empty === undefined) return "Live heap: skipped, as no heap was found in this runtime's RAM.\n"
    const names = ["Hello application", "After 100 frames", "After 10,000 more"]
    const readings = await liveHeap("heap-hello", quick ? 1 : names.length)
    return table([
        ["Live heap", "total B", "added B"],
        ["Empty application", `${empty}`],
        ...readings.map((bytes, index) => [names[index], `${bytes}`, `${bytes - empty}`]),
    ])
}

/** Times the driver on the real DeviceScript firmware. `quick` keeps to the 4-bit 16x2 and one look at the heap. */
export async function benchPico(quick = false): Promise<string> {
    if (NO_FIRMWARE) return `Timings on the Pico firmware are skipped: ${NO_FIRMWARE}.\n`
    return [
        `DeviceScript on an emulated RP2040, from the call of show to its return, over ${FRAMES} frames.\n` +
            `The module runs at ${OSCILLATOR_KHZ} kHz.\n`,
        await speedTables(quick ? SETUPS.slice(0, 1) : SETUPS),
        await heapTable(quick),
    ].join("\n")
}

if (process.argv[1] === fileURLToPath(import.meta.url))
    process.stdout.write(await benchPico(process.argv.includes("--quick")))
