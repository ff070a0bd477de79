import type * as ds from "@devicescript/core"
import { i2c, I2CError } from "@devicescript/i2c"
import { spi } from "@devicescript/spi"
import type { SpiPins } from "../bus/spi.js"
import type { Bytes, I2cPort, SpiPort } from "../platform.js"

/** Resolves to undefined where the device does not acknowledge. */
async function transact(address: number, bytes: Buffer, readCount: number): Promise<Buffer> {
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
    return {
        write: async (address, bytes, count) => !!(await transact(address, part(bytes, 0, count), 0)),
        read: async (address, count) => await transact(address, hex``, count),
    }
}

export function spiPort(pins: SpiPins): SpiPort {
    const { sck, mosi } = pins as SpiPins<ds.OutputPin>
    return {
        configure: (hz, mode) => spi.configure({ sck, mosi, hz, mode }),
        write: async (bytes, from, to) => {
            // On the RP2040 a plain write resolves while bytes are still queued; a transfer waits for the last bit.
            await spi.transfer(part(bytes, from, to))
        },
    }
}
