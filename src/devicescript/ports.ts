// The package's entry makes an instance, which would add the class to applications that have no I2C.
import { I2C, I2CError } from "@devicescript/i2c/src/i2c_impl"
import type { SpiPins } from "../bus/spi.js"
import { fail } from "../check.js"
import type { Bytes, I2cPort, SpiPort } from "../platform.js"

/** Resolves to undefined where the device does not acknowledge. */
async function transact(i2c: I2C, address: number, bytes: Buffer, readCount: number): Promise<Buffer> {
    try {
        return await i2c.xfer(address, bytes, readCount)
    } catch (error) {
        if (error instanceof I2CError) return undefined
        throw error
    }
}

/** Does what `Buffer.slice` does, at one allocation in place of several calls. */
function part(bytes: Bytes, from: number, to: number): Buffer {
    const buffer = Buffer.alloc(to - from)
    buffer.blitAt(0, bytes as Buffer, from, to - from)
    return buffer
}

export function i2cPort(): I2cPort {
    const i2c = new I2C()
    return {
        write: async (address, bytes, count) => !!(await transact(i2c, address, part(bytes, 0, count), 0)),
        read: async (address, count) => await transact(i2c, address, hex``, count),
    }
}

/** The application imports the port, because an import here would add it to applications that have no SPI. */
export interface OnSpi {
    /** The `spi` of `@devicescript/spi`. Write `spi: spi`: the compiler takes no shorthand for an import. */
    spi: { configure(config: object): void; transfer(bytes: Buffer): Promise<Buffer> }
}

export function spiPort(options: SpiPins & OnSpi): SpiPort {
    const { spi, sck, mosi } = options
    if (!spi) fail("spi", 'the spi of "@devicescript/spi"', spi)
    return {
        configure: (hz, mode) => spi.configure({ sck, mosi, hz, mode }),
        write: async (bytes, from, to) => {
            // On the RP2040 a plain write resolves while bytes are still queued; a transfer waits for the last bit.
            await spi.transfer(part(bytes, from, to))
        },
    }
}
