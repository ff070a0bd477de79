import { extname } from "node:path"
import { SSC2F16DLNW_S } from "../../src/controller/catalogue.js"
import type { ModuleSpec } from "../../src/controller/module.js"
import { romOfCharset } from "../chip/roms/find-rom.js"
import type { Application, Host } from "../runners/application.js"
import { UsageError } from "../usage-error.js"
import type { Board } from "../wiring/board.js"
import { observedWiring } from "../wiring/observed.js"
import { busName } from "../wiring/wiring.js"
import { checkInputFile, type EmulationOptions } from "./options.js"
import { givenWiring, type PinsOption } from "./pins.js"

export interface RunOptions extends EmulationOptions {
    for?: number
    pins?: PinsOption
    bootrom?: string
}

const kindOf = ({ chip, columns, rows }: ModuleSpec): string => `${chip} ${columns}x${rows}`

/** The runners are large, so each is loaded only for its own kind of file. */
async function load(file: string, host: Host, options: RunOptions): Promise<Application> {
    switch (extname(file).toLowerCase()) {
        case ".ts":
            return (await import("../runners/devicescript/run.js")).loadDeviceScript(file, host)
        case ".js":
            return (await import("../runners/espruino/run.js")).loadEspruino(file, host)
        case ".uf2":
            return (await import("../runners/rp2040/run.js")).loadFirmware(
                file,
                host,
                options.bootrom,
                options.for,
            )
        default:
            throw new UsageError(
                `cannot run ${file}; give a DeviceScript application (.ts), an Espruino file (.js) or RP2040 firmware (.uf2)`,
            )
    }
}

/** Wires modules to a board, as the options say or else as the application does, and starts the application. */
export async function startApplication(
    file: string,
    board: Board,
    options: RunOptions,
    print: (line: string) => void,
): Promise<Application> {
    checkInputFile(file)
    const attachOptions = { oscillatorKHz: options.oscKhz, rom: options.rom?.rom }
    const spec = (options.module ?? SSC2F16DLNW_S)()
    const isFirmware = extname(file).toLowerCase() === ".uf2"
    const given =
        (options.pins || isFirmware) &&
        board.attach(spec, givenWiring(spec, options.bus, options.pins), attachOptions)

    const observe: Host["observe"] = (observed, described, charset) => {
        if (given && !options.module && kindOf(observed) !== kindOf(spec)) {
            throw new UsageError(
                `the application starts a ${observed.name}; drop --pins, or add --module ${observed.name}`,
            )
        }
        if (given) return given
        const wiring = observedWiring<{ gpio: number }>(described, pin => pin.gpio)
        // An application that starts a display a second time finds the same one.
        const known = board.panelOn(wiring)
        if (known) return known
        if (options.bus && options.bus !== busName(wiring)) {
            throw new UsageError(
                `the application wires its display as ${busName(wiring)}; drop --bus ${options.bus}`,
            )
        }
        const rom = attachOptions.rom ?? (charset ? romOfCharset(charset) : undefined)
        return board.attach(options.module?.() ?? observed, wiring, { ...attachOptions, rom })
    }
    return await load(file, { board, print, observe }, options)
}
