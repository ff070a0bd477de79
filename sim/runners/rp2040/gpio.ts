import { GPIOPinState, type GPIOPin, type RP2040 } from "rp2040js"
import { UsageError } from "../../usage-error.js"
import type { Board } from "../../wiring/board.js"
import type { Drive } from "../../wiring/harness.js"
import type { Lines, Wiring } from "../../wiring/wiring.js"

const SIO_GPIO_IN = 0x004
const FUNCTION_PWM = 4
const PWM_A_INVERTED = 1 << 2

function driveOf(pin: GPIOPin): Drive {
    switch (pin.value) {
        case GPIOPinState.Low:
            return "low"
        case GPIOPinState.High:
            return "high"
        case GPIOPinState.InputPullUp:
            return "pull-up"
        case GPIOPinState.InputPullDown:
            return "pull-down"
        case GPIOPinState.InputBusKeeper:
            return pin.inputValue ? "pull-up" : "pull-down"
        default:
            return "floating"
    }
}

/** The share of the time that a PWM output is high. Even pins are a slice's A, and odd pins its B. */
function dutyOf(mcu: RP2040, gpio: number): number {
    const { cc, top, csr } = mcu.pwm.channels[(gpio >> 1) & 7]
    const duty = Math.min(1, (gpio & 1 ? cc >>> 16 : cc & 0xffff) / (top + 1))
    return csr & (PWM_A_INVERTED << (gpio & 1)) ? 1 - duty : duty
}

function gpiosOf(wiring: Wiring): Lines & { latch?: number } {
    return "lines" in wiring ? wiring.lines : "latch" in wiring ? { latch: wiring.latch } : {}
}

/** Joins the chip's GPIOs to the board's pins of the same numbers. */
export class Gpio {
    /** The pins that the current instruction or alarm has changed. */
    readonly changed: GPIOPin[] = []
    private readonly inputs: number[]
    /** For each module, in the order of the board's panels. */
    private readonly gpios: Lines[]

    constructor(
        private readonly mcu: RP2040,
        private readonly board: Board,
    ) {
        this.gpios = board.wirings.map(gpiosOf)
        for (const [name, gpio] of this.gpios.flatMap(lines => Object.entries(lines))) {
            if (!mcu.gpio[gpio])
                throw new UsageError(`--pins puts ${name} on GPIO ${gpio}; the RP2040 has 0 to 29`)
        }
        this.inputs = mcu.gpio.map(() => 0)
        for (const pin of mcu.gpio) {
            // The pull-down that a pin has from reset is no change: as on any board, it is undriven until it is set up.
            pin.checkForUpdates()
            pin.addListener(() => this.changed.push(pin))
        }

        // The module's data turns valid with time and not with an edge, so it is looked at when the port is read.
        const read = mcu.sio.readUint32.bind(mcu.sio)
        mcu.sio.readUint32 = offset => {
            if (offset === SIO_GPIO_IN) this.sample()
            return read(offset)
        }
    }

    /** rp2040js reports a port write pin by pin. The module must see it as one instant. */
    flush(): void {
        const pins = this.changed.splice(0)
        this.board.clock.nowNs = Math.round(this.mcu.clock.nanos)
        this.board.setPins(pins.map(pin => [pin.index, driveOf(pin)]))
        for (const pin of pins) this.updateInput(pin)
    }

    /** Gives each backlight on a PWM output its mean level, in place of the level at this instant. */
    averageBacklights(): void {
        this.gpios.forEach(({ backlight }, index) => {
            if (backlight !== undefined && this.mcu.gpio[backlight].functionSelect === FUNCTION_PWM)
                this.board.panels[index].dim("backlight", dutyOf(this.mcu, backlight))
        })
    }

    private sample(): void {
        this.board.clock.nowNs = Math.round(this.mcu.clock.nanos)
        for (const panel of this.board.panels) panel.sample(this.board.clock.nowNs)
        for (const pin of this.mcu.gpio) this.updateInput(pin)
    }

    private updateInput(pin: GPIOPin): void {
        const level = this.board.level(pin.index, this.board.clock.nowNs, false)
        // Each call latches an edge interrupt, whether or not the level is new.
        if (level !== this.inputs[pin.index]) pin.setInputValue(!!level)
        this.inputs[pin.index] = level
    }
}
