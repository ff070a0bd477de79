import type { ModuleSpec } from "../../src/controller/module.js"
import { hasTwoChips } from "../catalogue.js"
import type { Panel } from "../chip/panel.js"
import type { Rule } from "../chip/rules.js"
import { RW, SIGNALS } from "../chip/signals.js"
import { duration, hex } from "../format.js"
import { UsageError } from "../usage-error.js"
import { wiredSignals } from "../wiring/harness.js"
import { BACKPACKS, standardWiring, type BusName, type PortWiring } from "../wiring/wiring.js"
import { BackpackDecoder, I2C_LINES } from "./backpack.js"
import { badFile, type Capture, type EdgeSink } from "./capture.js"
import { ChannelFinder } from "./channels.js"
import type { Diagnosis } from "./diagnoses.js"
import { checkRate, replayAssumptions, resolutionOf, unjudgedRules, type Resolution } from "./evidence.js"
import { openCapture } from "./open.js"
import type { CapturePins, Role } from "./pins.js"
import { Replay, type ReplayOptions } from "./replay.js"
import { endOfPinSetUp, type Edge } from "./start.js"

/** This many edges are held back, to tell the sample period, the bus width and the chip's state from. */
const LOOK_AHEAD_EDGES = 16_384
const MASKS = { ...SIGNALS, ...I2C_LINES }

export interface CheckOptions extends Pick<ReplayOptions, "oscillatorKHz" | "rom" | "onTransfer"> {
    bus?: BusName
    pins?: CapturePins
    rateHz?: number
    /** Gets the module before its first edge. */
    onPanel?(panel: Panel): void
}

/** What a capture shows beyond the glass and the violations, and how far that can be trusted. */
export interface Findings {
    bus: BusName
    /** The channel that carries each signal. */
    pins: Partial<Record<Role, string>>
    sampleRateHz: number | null
    resolutionNs: number
    unjudged: Rule[]
    assumptions: string[]
    diagnoses: Diagnosis[]
}

export interface Checked {
    panel: Panel
    endNs: number
    findings: Findings
}

/** Replays a recording of a display's bus on an emulated module, in one pass. */
export async function checkCapture(
    file: string,
    spec: ModuleSpec,
    options: CheckOptions = {},
): Promise<Checked> {
    const capture = await openCapture(file, options.rateHz)
    try {
        return await check(file, capture, spec, options)
    } finally {
        capture.close()
    }
}

async function check(
    file: string,
    capture: Capture,
    spec: ModuleSpec,
    options: CheckOptions,
): Promise<Checked> {
    const { bus, pins = {} } = options
    const finder = new ChannelFinder(capture.channels, pins)
    const assignment = [...finder.assign(bus, hasTwoChips(spec))]
    const port = assignment.some(([role]) => role === "SDA") ? backpackPort(spec, pins) : undefined
    const wired = port ? wiredSignals(port) : assignment.reduce((mask, [role]) => mask | MASKS[role], 0)

    const timesNs: number[] = []
    const heldBack: Edge[] = []
    let started: { replay: Replay; resolution: Resolution; setUpNs?: number } | undefined
    const start = (): NonNullable<typeof started> => {
        // The first time is that of the first sample, not of an edge.
        const edgesNs = timesNs.slice(1)
        if (options.rateHz) checkRate(file, options.rateHz, edgesNs)
        const resolution = resolutionOf(capture, edgesNs)
        const eightBit = bus?.startsWith("8bit")
        const setUp = heldBack.splice(0, endOfPinSetUp(heldBack))
        const replay = new Replay(spec, heldBack, {
            ...options,
            wired,
            eightBit,
            resolutionNs: resolution.ns,
            latched: !!port,
        })
        options.onPanel?.(replay.panel)
        for (const { atNs, levels, floating } of heldBack) replay.edge(atNs, levels, floating)
        return { replay, resolution, setUpNs: setUp.length ? heldBack[0].atNs : undefined }
    }
    const toModule: EdgeSink = (atNs, levels, floating) => {
        if (started) started.replay.edge(atNs, levels, floating)
        else if (heldBack.push({ atNs, levels, floating }) === LOOK_AHEAD_EDGES) started = start()
    }
    const backpack = port && new BackpackDecoder(port, pins.address, toModule)

    let lastLevels = -1
    let lastFloating = 0
    const probes = new Map(assignment.map(([role, channel]) => [channel, MASKS[role]]))
    const endNs = await capture.read(probes, (atNs, levels, floating) => {
        if (levels === lastLevels && floating === lastFloating) return
        lastLevels = levels
        lastFloating = floating
        if (timesNs.length < LOOK_AHEAD_EDGES) timesNs.push(atNs)
        if (backpack) backpack.edge(atNs, levels, floating)
        else toModule(atNs, levels, floating)
    })
    backpack?.end()
    if (!heldBack.length) throw badFile(file, "the capture holds no samples")
    const { replay, resolution, setUpNs } = started ?? start()
    if (!replay.pulses) {
        throw badFile(
            file,
            `E never pulses, so there is nothing to check; see that ${port ? "--pins map=… names the backpack" : "it is the right channel"}`,
        )
    }

    const { panel } = replay
    const assumptions = [
        ...capture.assumptions,
        resolution.assumption,
        backpack &&
            `The backpack is at ${hex(backpack.address!)}, with the pin map "${pins.map ?? "common"}".`,
        !backpack && !(wired & RW) && "R/W was not recorded, and is assumed to be grounded.",
        setUpNs !== undefined &&
            `RS or R/W changed at ${duration(setUpNs)} while E idled high, before any transfer. That is taken as the pins being set up, not as a broken tsu1.`,
        ...replayAssumptions(replay, !backpack && (!!capture.rateHz || !capture.exactToNs)),
    ]
    const findings: Findings = {
        bus: backpack ? "pcf8574" : `${replay.eightBit ? 8 : 4}bit${wired & RW ? "-rw" : ""}`,
        pins: Object.fromEntries(assignment.map(([role, channel]) => [role, finder.names[channel]])),
        sampleRateHz: capture.rateHz ?? null,
        resolutionNs: resolution.ns,
        unjudged: unjudgedRules(panel, !!backpack),
        assumptions: assumptions.filter(text => typeof text === "string"),
        diagnoses: replay.diagnostician.end(endNs),
    }
    return { panel, endNs, findings }
}

function backpackPort(spec: ModuleSpec, { map }: CapturePins): PortWiring {
    if (!map) return (standardWiring(spec, "pcf8574") as { port: PortWiring }).port
    if (hasTwoChips(spec))
        throw new UsageError("a 40x4 backpack has its second enable in place of R/W; drop map=")
    return BACKPACKS[map]
}
