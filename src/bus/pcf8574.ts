import { wait } from "../clock.js"
import type { Platform } from "../platform.js"
import { POWER_UP_MS } from "./bus.js"
import type { Encoder } from "./encoder.js"
import { I2cExpanderBus, type ExpanderPort } from "./i2c-expander.js"
import { I2cDevice, type I2cOptions } from "./i2c.js"
import type { PinMap } from "./pin-map.js"

/** A module behind a PCF8574 or PCF8574A, whose address and wiring are known. */
export class Pcf8574Bus extends I2cExpanderBus {
    constructor(platform: Platform, i2c: ExpanderPort, options: I2cOptions, map: PinMap, encoder: Encoder) {
        super(platform, { kind: "pcf8574", options }, new I2cDevice(i2c, options, 0), [], encoder)
        this.useMap(map)
    }

    /** The port cannot be read back, but its lines show what was last written unless something pulls them low. */
    async connect(): Promise<void> {
        await this.restFrom(await this.device.readByte())
    }

    protected async prepare(_executionNs: number, _lit: boolean): Promise<number> {
        await wait(this.platform, POWER_UP_MS)
        await this.connect()
        return this.device.byteNs || (await this.measureByteNs())
    }
}
