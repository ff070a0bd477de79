import { HIGH, PULL_UP, type Pin as DriverPin } from "../platform.js"

/** One of Espruino's pins, behind the driver's pin interface. */
export interface AdaptedPin extends DriverPin {
    readonly gpio: Pin
}

/** One adapter for each pin, so that the driver sees when a pin is used twice. */
const adapters: Record<string, AdaptedPin> = {}

function adapt(gpio: unknown): unknown {
    if (Array.isArray(gpio)) return gpio.map(adapt)
    if (!(gpio instanceof Pin)) return gpio
    return (adapters["" + gpio] ||= {
        gpio,
        setMode(mode) {
            // The level goes first, so that an input becomes an output without a glitch.
            if (mode !== PULL_UP) digitalWrite(gpio, mode === HIGH)
            pinMode(gpio, mode === PULL_UP ? "input_pullup" : "output")
        },
        get value() {
            return digitalRead(gpio)
        },
    })
}

/** A copy of a bus's options with its pins adapted. What is not a pin stays, for the bus to refuse. */
export function adaptPins<T>(options: object): T {
    const adapted: Record<string, unknown> = {}
    for (const name in options) adapted[name] = adapt((options as Record<string, unknown>)[name])
    return adapted as T
}
