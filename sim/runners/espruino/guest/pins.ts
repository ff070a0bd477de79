/** The ports are numbered in this order, so that D2 is GPIO 2 and A0 is GPIO 64. */
const PINS_PER_PORT = { D: 64, A: 16, B: 16, C: 16, LED: 4, BTN: 4 }

type PinFunctions = Record<string, (pin: object, value?: unknown) => unknown>

/** `Pin`, the pins by name and watches, on top of the pin functions. The real interpreter has its own. */
export function pinGlobals({ digitalWrite, digitalRead, pinMode }: PinFunctions): Record<string, unknown> {
    const pins: Record<string, object> = {}
    function Pin(value: unknown): object | undefined {
        return pins[String(value)] ?? Object.values(pins)[Number(value)]
    }
    for (const [letter, count] of Object.entries(PINS_PER_PORT)) {
        for (let index = 0; index < count; index++) {
            const name = letter + index
            const gpio = Object.keys(pins).length
            const pin: object = Object.assign(Object.create(Pin.prototype), {
                valueOf: () => gpio,
                toString: () => name,
                [Symbol.for("nodejs.util.inspect.custom")]: () => name,
                write: (level: unknown) => digitalWrite(pin, !!level),
                set: () => digitalWrite(pin, true),
                reset: () => digitalWrite(pin, false),
                read: () => !!digitalRead(pin),
                mode: (mode: string) => pinMode(pin, mode),
            })
            pins[name] = pin
        }
    }
    // Nothing presses an emulated button, so a watch never fires.
    let lastWatch = 0
    const watches = { setWatch: () => ++lastWatch, clearWatch: () => {} }
    return { Pin, ...pins, ...watches, LED: pins.LED1, BTN: pins.BTN1, HIGH: 1, LOW: 0 }
}
