import type { Panel } from "../chip/panel.js"
import { CSB, RS } from "../chip/signals.js"
import type { I2cBus, I2cTarget, SpiTarget } from "./serial.js"

const MAX_KHZ = 300
const CONTINUES = 0x80
const IS_DATA = 0x40

/** The ST7036 with PSB low: it samples RS at the eighth clock. */
export class St7036Spi implements SpiTarget {
    constructor(private readonly panel: Panel) {}

    shift(atNs: number, byte: number): void {
        const { levels } = this.panel
        if (!(levels & CSB)) this.panel.receive(atNs, !!(levels & RS), byte)
    }
}

/** The ST7036i. A control byte says what follows, and whether another control byte comes after one byte of it. */
export class St7036I2c implements I2cTarget {
    private control: number | undefined

    constructor(
        private readonly panel: Panel,
        private readonly bus: I2cBus,
    ) {}

    start(atNs: number, reading: boolean): boolean {
        this.control = undefined
        if (this.bus.kHz > MAX_KHZ)
            this.panel.log.report("i2c-speed", atNs, `${this.bus.kHz} kHz, at most ${MAX_KHZ}`)
        return this.panel.plugged && !reading
    }

    write(atNs: number, byte: number): void {
        if (this.control === undefined) {
            this.control = byte
            return
        }
        this.panel.receive(atNs, !!(this.control & IS_DATA), byte)
        if (this.control & CONTINUES) this.control = undefined
    }

    read(): number {
        return 0xff
    }
}
