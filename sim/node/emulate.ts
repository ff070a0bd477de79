import type { Bus, Wiring as Described } from "../../src/bus/bus.js"
import type { PinMap } from "../../src/bus/pin-map.js"
import type { ParallelPins } from "../../src/bus/parallel.js"
import type { Backpack } from "../../src/bus/backpack-maps.js"
import type { LcdModule, ModuleSpec } from "../../src/controller/module.js"
import type { Pin, Platform } from "../../src/platform.js"
import type { Charset } from "../../src/charsets/charset.js"
import type { Dimmer, LcdOptions } from "../../src/screen/options.js"
import { findModule, hasTwoChips } from "../catalogue.js"
import type { Panel } from "../chip/panel.js"
import { romOfCharset } from "../chip/roms/find-rom.js"
import { judgeBoard, judgeOf } from "../verdict/judge.js"
import { Board, type BoardOptions } from "../wiring/board.js"
import { observedWiring } from "../wiring/observed.js"
import { GPIO, pick, standardWiring, type BusName, type Lines, type Wiring } from "../wiring/wiring.js"
import * as buses from "./buses.js"
import { checkOptions } from "./check-options.js"
import { Ports, type EmulatedI2c } from "./ports.js"
import { WatchedDisplay } from "./watched-display.js"

export interface EmulateOptions extends BoardOptions {
    /** "4bit" unless given, or "i2c" for a module that has nothing else. */
    bus?: BusName
    /** 270 unless given. The datasheet allows 190 to 350. */
    oscillatorKHz?: number
    /** The module's ROM, if it is not the catalogue's. */
    charset?: Charset
    /** The address and wiring of an expander. */
    address?: number
    map?: Backpack | PinMap
    /** Further signals to wire to pins. */
    also?: ("reset" | "csb" | "backlight")[]
    /** A 5 V module with R/W wired has one unless this is false. */
    levelShifter?: boolean
    /** Puts this module on another's board: on its data lines with an E of its own, or on its I2C or SPI. */
    sharing?: EmulatedDisplay
}

const OPTION_NAMES =
    "bus, pinNs, i2cKHz, oscillatorKHz, mcuVolts, start, charset, address, map, also, levelShifter, sharing"
const EXTRA_LINES = { reset: "RESET", csb: "CSB", backlight: "backlight" } as const
/** The lines that two modules cannot share get GPIOs this far apart. */
const OWN_PIN_STEP = 100

function wire(module: LcdModule, options: EmulateOptions, index: number): Wiring {
    const wiring = standardWiring(module(), options.bus)
    if ("address" in wiring) wiring.address = options.address ?? wiring.address
    if ("latch" in wiring) wiring.latch += index * OWN_PIN_STEP
    if ("port" in wiring && options.map) {
        const mapped = observedWiring({ kind: "pcf8574", options }, Number)
        if ("port" in mapped) wiring.port = mapped.port
    }
    if ("lines" in wiring) {
        Object.assign(wiring.lines, pick(...(options.also ?? []).map(name => EXTRA_LINES[name])))
        for (const name of ["E", "E2", "CSB", "RESET", "backlight"] as const) {
            if (wiring.lines[name] !== undefined) wiring.lines[name] += index * OWN_PIN_STEP
        }
    }
    if (wiring.bus === "parallel") wiring.levelShifter = options.levelShifter ?? wiring.levelShifter
    return wiring
}

/** Tells the judges that this package's driver has started, where there is no doubt on which module. */
function observer({ panels }: Board): Platform["observe"] {
    return (spec, wiring, options) => {
        const fitting = panels.filter(
            panel => panels.length === 1 || panel.spec.name === (spec as ModuleSpec).name,
        )
        for (const panel of fitting)
            judgeOf(panel).knowDriver(
                spec as ModuleSpec,
                wiring as Described,
                (options as LcdOptions).charset,
            )
    }
}

/** An emulated module on an emulated board. Its time is virtual, so nothing really waits. */
export class EmulatedDisplay extends WatchedDisplay {
    /** @internal */
    readonly panel: Panel
    /** @internal */
    readonly ports: Ports
    private readonly wiring: Wiring

    /** @internal */
    constructor(
        readonly module: LcdModule,
        private readonly options: EmulateOptions,
        board?: Board,
    ) {
        super()
        checkOptions(options, OPTION_NAMES)
        this.ports = options.sharing?.ports ?? new Ports(board ?? new Board(options))
        judgeBoard(this.ports.board)
        this.wiring = wire(module, options, this.ports.board.panels.length)
        const rom = options.charset === undefined ? undefined : romOfCharset(options.charset)
        this.panel = this.ports.board.attach(module(), this.wiring, {
            oscillatorKHz: options.oscillatorKHz,
            rom,
        })
        this.ports.platform.observe ??= observer(this.ports.board)
    }

    get elapsedNs(): number {
        return this.ports.board.clock.nowNs
    }

    /** The pins of a module on a parallel bus, for `parallelBus` or for a driver of your own. */
    get pins(): ParallelPins {
        if (this.wiring.bus !== "parallel")
            throw new Error(`a module on ${this.wiring.bus} has no pins; use bus()`)
        const { lines, levelShifter } = this.wiring
        const data = [lines.DB0, lines.DB1, lines.DB2, lines.DB3, lines.DB4, lines.DB5, lines.DB6, lines.DB7]
        const pins = data.flatMap(gpio => (gpio === undefined ? [] : [this.ports.pin(gpio)]))
        return { ...this.namedPins(lines), data: pins, levelShifter }
    }

    /** The board's I2C, for the `i2c` option of a bus. */
    get i2c(): EmulatedI2c {
        return this.ports.i2c
    }

    /** PWM outputs on the backlight and on V0, for the options of `startLcd`. */
    get pwm(): { backlight: Dimmer; contrast: Dimmer } {
        return {
            backlight: async duty => this.panel.dim("backlight", duty),
            contrast: async duty => this.panel.dim("contrast", duty),
        }
    }

    /** The driver's bus for the way that this module is wired. */
    bus(): Bus {
        const { wiring, i2c } = this
        const { address, map } = this.options
        const spi = { sck: this.ports.pin(GPIO.sck), mosi: this.ports.pin(GPIO.mosi) }
        const twoEnables = hasTwoChips(this.panel.spec)
            ? { rs: 0, e2: 1, e: 2, backlight: 3, data: [4, 5, 6, 7] }
            : undefined
        switch (wiring.bus) {
            case "parallel":
                return buses.parallelBus(this.pins)
            case "pcf8574":
                return buses.pcf8574Bus({ i2c, address, map: map ?? twoEnables })
            case "mcp23008":
                return buses.mcp23008Bus({ i2c, address, map: map as PinMap })
            case "mcp23017":
                return buses.mcp23017Bus({ i2c, address })
            case "74hc595":
                return buses.hc595Bus({ ...spi, latch: this.ports.pin(wiring.latch), map: map as PinMap })
            case "spi":
                return buses.st7036SpiBus({ ...spi, ...this.namedPins(wiring.lines) })
            case "i2c":
                if (this.panel.spec.chip === "AiP31068") return buses.groveBus({ i2c, address })
                return buses.st7036I2cBus({ i2c, address, ...this.namedPins(wiring.lines) })
        }
    }

    /** Lets virtual time pass, which runs any timed refresh that falls due. */
    async advance(ms: number): Promise<void> {
        await this.ports.board.clock.sleepUntil(this.elapsedNs + Math.round(ms * 1e6))
    }

    private namedPins(lines: Lines): Record<"rs" | "e" | "csb", Pin> {
        const { RS: rs, RW: rw, E: e, E2: e2, RESET: reset, CSB: csb, backlight } = lines
        const named = Object.entries({ rs, rw, e, e2, reset, csb, backlight })
        const wired = named.flatMap(([name, gpio]) =>
            gpio === undefined ? [] : [[name, this.ports.pin(gpio)]],
        )
        return Object.fromEntries(wired)
    }
}

/** Builds an emulated display from a module of the catalogue, a part number or a size. */
export function emulate(module: LcdModule | string, options: EmulateOptions = {}): EmulatedDisplay {
    return new EmulatedDisplay(typeof module === "string" ? findModule(module) : module, options)
}
