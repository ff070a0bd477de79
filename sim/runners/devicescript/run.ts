import { relative } from "node:path"
import { sourceExcerpt } from "../../format.js"
import { PACKAGE_ROOT } from "../../package-root.js"
import type { Application, Host } from "../application.js"
import { Bridge } from "./bridge.js"
import { compile, type Program } from "./compile.js"
import { createVm, toolchain, type Vm } from "./toolchain.js"

/** How long Jacdac may take to hand an application something to do. */
const QUIET_NS = 1.5e9
const SHORTEST_STEP_NS = 100_000

/** The pins of the boards that a program imports, or a Pico's for one that names them by number. */
function boardOf(program: Program): { pins: Record<string, number>; i2cKHz: number | undefined } {
    const imported = program.dbg.sources.flatMap(source => [...source.text.matchAll(/["']@dsboard\/(\w+)/g)])
    const boards = (imported.length ? imported.map(match => match[1]) : ["pico"]).map(
        id => program.config.boards[id],
    )
    const names = Object.assign({}, ...boards.map(board => board?.pins))
    const gpios = Object.entries(names).map(
        ([name, pin]) => [name, Number(names[pin as string] ?? pin)] as const,
    )
    // What `configureHardware` was given is stored in the bytecode.
    const { decodeDcfg, findDcfgOffsets } = toolchain().compiler
    const settings = findDcfgOffsets(program.binary).map(
        at => decodeDcfg(program.binary.subarray(at)).settings,
    )
    return {
        pins: Object.fromEntries(gpios.filter(([name, gpio]) => !/^[@#]/.test(name) && gpio >= 0)),
        i2cKHz: settings[0]?.["i2c.kHz"] ?? boards[0]?.i2c?.kHz,
    }
}

/** Turns the VM's report of an exception into the message, the application's own line, and the stack. */
function describeCrash(program: Program, report: string[]): string {
    const { parseStackFrame, SrcMapResolver } = toolchain().compiler
    const resolver = SrcMapResolver.from(program.dbg)
    const text: string[] = []
    let excerpted = false
    for (const line of report) {
        const [frame] = parseStackFrame(program.dbg, line).frames
        if (!frame) {
            if (line !== "Unhandled exception") text.push(line.replace(/^Exception: /, ""))
            continue
        }
        const { src, line: number, col } = resolver.resolvePos(frame.srcpos[0])
        text.push(`  at ${relative(".", src.path)}:${number}:${col}`)
        const inLibrary = /^(src\/\w+\/|src\/(?!main)|sim\/)/.test(
            relative(PACKAGE_ROOT, src.path).replaceAll("\\", "/"),
        )
        if (excerpted || inLibrary || src.path.includes("node_modules")) continue
        text.push(sourceExcerpt(src.text, number, col))
        excerpted = true
    }
    return text.join("\n").replace(/\n *message: /, ": ")
}

/** Compiles an application and starts it on the real VM, whose clock is the board's. */
export async function loadDeviceScript(file: string, host: Host): Promise<Application> {
    const { board } = host
    const { clock } = board
    const program = compile(file, true)
    const { pins, i2cKHz } = boardOf(program)
    board.i2c.kHz = board.options.i2cKHz ?? i2cKHz ?? board.i2c.kHz
    const bridge = new Bridge(host, pins)
    const report: string[] = []
    let exitCode: number | undefined
    let idle = false

    const vm: Vm = await createVm(original => ({
        em_time_now: () => 1 + clock.nowNs / 1e6,
        _devs_panic_handler: code => (exitCode = code),
        em_jd_crypto_get_random: (at, size) =>
            bridge.receive(Buffer.from(vm.HEAPU8.buffer, at, size)) ||
            original.em_jd_crypto_get_random(at, size),
    }))
    vm.sendPacket = () => {}
    vm.dmesg = line => {
        const [, marker, text] = /^\s*([!>?#*]) ?(.*)/s.exec(line) ?? []
        if (!marker || /^(start:|stop program|connected|RESTART|DeviceScript Simulator)/.test(text)) return
        // `console.error` has the same marker as the report of a crash.
        const crashing =
            report.length > 0 || (marker === "!" && /^(Unhandled exception|Exception: )/.test(text))
        if (crashing) report.push(text)
        else host.print(text)
    }
    vm.devsInit()
    if (vm.devsDeploy(program.binary)) throw new Error(`the VM refused the bytecode of ${file}`)

    return {
        sources: program.usedFiles,
        get finished() {
            return idle || exitCode !== undefined
        },
        get crash() {
            return exitCode ? describeCrash(program, report) : undefined
        },
        runUntil(atNs) {
            while (!idle && exitCode === undefined && clock.nowNs < atNs) {
                bridge.yields = 0
                const restNs = Math.max(vm._jd_em_process() * 1000, SHORTEST_STEP_NS)
                if (exitCode !== undefined) return
                idle = clock.nowNs > bridge.busyUntilNs + QUIET_NS
                clock.nowNs = idle
                    ? bridge.busyUntilNs
                    : Math.max(clock.nowNs, Math.min(atNs, clock.nowNs + restNs))
            }
        },
    }
}
