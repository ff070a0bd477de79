import { wait } from "../clock.js"
import { HIGH, LOW, type Pin, type Platform, type SpiPort } from "../platform.js"
import { checkPin, POWER_UP_MS } from "./bus.js"
import { ExpanderBus, type PinMap } from "./expander.js"
import { pacedHz, type SpiPins } from "./spi.js"

export interface Hc595Options<P = Pin> extends SpiPins<P> {
    /** The storage register's clock, RCLK. */
    latch: P
    /** The wiring, if it is not that of Adafruit's backpack. */
    map?: PinMap
}

/** A 74HC595 shift register on SPI. */
export class Hc595Bus extends ExpanderBus {
    private readonly latch: Pin

    constructor(
        platform: Platform,
        private readonly spi: SpiPort,
        options: Hc595Options,
    ) {
        const map = options.map || { rs: 1, e: 2, data: [6, 5, 4, 3], backlight: 7 }
        super(platform, { kind: "74hc595", options }, map, 0)
        const used: unknown[] = []
        for (const name of ["sck", "mosi", "latch"] as const) checkPin(used, name, options[name])
        if (this.readable) throw new Error("a 74HC595 cannot read: ground R/W and leave rw out of the map")
        this.latch = options.latch
    }

    async connect(): Promise<void> {
        await this.put([this.withLight(0)])
    }

    /** The register powers up with any contents, so it is cleared before the wait. */
    protected async prepare(): Promise<void> {
        this.byteNs = this.executionNs
        await this.connect()
        await wait(this.platform, POWER_UP_MS)
    }

    /** The outputs follow only on a rise of the latch, so each byte is a transfer of its own. */
    protected async transmit(end: number): Promise<void> {
        const { spi, buffer } = this
        const latch = this.platform.writer(this.latch)
        spi.configure(pacedHz(this.executionNs), 0)
        for (let i = 0; i < end; i++) {
            latch(LOW)
            await spi.write(buffer, i, i + 1)
            latch(HIGH)
        }
    }
}
