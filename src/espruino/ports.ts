import type { SpiPins } from "../bus/spi.js"
import type { I2cPort, SpiPort } from "../platform.js"
import { spin } from "./platform.js"

/** Espruino's hardware I2C throws where a device does not acknowledge. */
export function i2cPort(i2c: I2C = I2C1): I2cPort {
    return {
        async write(address, bytes, count) {
            try {
                i2c.writeTo(address, (bytes as Uint8Array).subarray(0, count))
                return true
            } catch {
                return false
            }
        },
        async read(address, count) {
            try {
                return i2c.readFrom(address, count)
            } catch {
                return undefined
            }
        },
    }
}

export function spiPort({ sck, mosi }: SpiPins<Pin>, spi: SPI = SPI1): SpiPort {
    let settings = { sck, mosi, baud: 0, mode: 0 }
    return {
        configure(baud, mode) {
            // Setting up is slow, so it is done only if another device has had the port.
            if (spi._options !== settings) spi.setup((settings = { sck, mosi, baud, mode }))
        },
        async write(bytes, from, to) {
            for (; from < to; from++) {
                spi.write(bytes[from])
                // Software SPI ignores the baud rate, and most hardware cannot clock so slowly.
                spin(8 / settings.baud)
            }
        },
    }
}
