import { GPIOPinState, type GPIOPin, type RP2040 } from "rp2040js"
import type { Board } from "../../wiring/board.js"
import type { Drive } from "../../wiring/harness.js"

const SIO_GPIO_IN = 0x004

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

/** Joins the chip's GPIOs to the board's pins of the same numbers. */
export class Gpio {
    /** The pins that the current instruction or alarm has changed. */
    readonly changed: GPIOPin[]
    private readonly inputs: number[]

    constructor(
        private readonly mcu: RP2040,
        private readonly board: Board,
    ) {
        this.changed = [...mcu.gpio]
        this.inputs = mcu.gpio.map(() => 0)
        for (const pin of mcu.gpio) pin.addListener(() => this.changed.push(pin))
        this.flush()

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
