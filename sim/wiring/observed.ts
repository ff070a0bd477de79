import type { Wiring as Described } from "../../src/bus/bus.js"
import type { PinMap } from "../../src/bus/pin-map.js"
import {
    ADDRESSES,
    BACKPACKS,
    GROVE_ADDRESS,
    PORTS,
    type Lines,
    type PortWiring,
    type Wiring,
} from "./wiring.js"

/** Any of the driver's bus options, with each pin as its runtime's stand-in. */
interface BusOptions<P> {
    rs?: P
    rw?: P
    e?: P
    e2?: P
    data?: P[]
    reset?: P
    csb?: P
    backlight?: P
    latch?: P
    sck?: P
    mosi?: P
    levelShifter?: boolean
    address?: number
    map?: keyof typeof BACKPACKS | "auto" | PinMap
}

function linesOf<P>(options: BusOptions<P>, numberOf: (pin: P) => number): Lines {
    const { rs: RS, rw: RW, e: E, e2: E2, reset: RESET, csb: CSB, backlight, data = [] } = options
    const named = [
        ...Object.entries({ RS, RW, E, E2, RESET, CSB, backlight }),
        ...data.map((pin, index): [string, P] => [`DB${8 - data.length + index}`, pin]),
    ]
    return Object.fromEntries(
        named.flatMap(([name, pin]) => (pin === undefined ? [] : [[name, numberOf(pin)]])),
    )
}

function portOf(map: BusOptions<unknown>["map"], standard: PortWiring): PortWiring {
    if (typeof map === "string") return map === "auto" ? standard : BACKPACKS[map]
    return map ? { lines: linesOf(map, bit => bit), backlightActiveLow: map.backlightActiveLow } : standard
}

/** The hardware that an application describes in the options of its bus. */
export function observedWiring<P>(described: Described, numberOf: (pin: P) => number): Wiring {
    const bus = described.kind as Wiring["bus"] | "grove"
    const options = described.options as BusOptions<P>
    const spiPins = (): { sck: number; mosi: number } => ({
        sck: numberOf(options.sck as P),
        mosi: numberOf(options.mosi as P),
    })
    switch (bus) {
        case "parallel":
            return { bus, lines: linesOf(options, numberOf), levelShifter: options.levelShifter }
        case "spi":
            return { bus, lines: linesOf(options, numberOf), ...spiPins() }
        case "i2c":
            return { bus, address: options.address ?? ADDRESSES[bus], lines: linesOf(options, numberOf) }
        case "grove":
            return { bus: "i2c", address: options.address ?? GROVE_ADDRESS, lines: {} }
        case "74hc595":
            return {
                bus,
                latch: numberOf(options.latch as P),
                port: portOf(options.map, PORTS[bus]),
                ...spiPins(),
            }
        default:
            return { bus, address: options.address ?? ADDRESSES[bus], port: portOf(options.map, PORTS[bus]) }
    }
}
