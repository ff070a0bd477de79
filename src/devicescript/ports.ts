import * as ds from "@devicescript/core"
import type { LatchingPort } from "../bus/hc595.js"
import type { ExpanderPort } from "../bus/i2c-expander.js"
import type { SpiPins } from "../bus/spi.js"
import { fail } from "../check.js"
import { wait } from "../clock.js"
import { HIGH, LOW, type Bytes } from "../platform.js"
import { platform } from "./platform.js"

/** What `@devicescript/i2c` calls. Going through that package would add three calls to each transaction. */
type WithI2c = typeof ds & {
    /** Resolves to 0 if the device acknowledged. */
    _i2cTransaction(address: number, write: Bytes, read: Bytes | undefined): Promise<number>
}

/** Does what `Buffer.slice` does, at one allocation in place of several calls. */
function part(bytes: Bytes, from: number, to: number): Buffer {
    const buffer = Buffer.alloc(to - from)
    buffer.blitAt(0, bytes as Buffer, from, to - from)
    return buffer
}

export function i2cPort(): ExpanderPort {
    return {
        write: async (address, bytes, count) => {
            if (count < bytes.length) bytes = part(bytes, 0, count)
            return !(await (ds as WithI2c)._i2cTransaction(address, bytes, undefined))
        },
        read: async (address, count) => {
            const bytes = Buffer.alloc(count)
            return (await (ds as WithI2c)._i2cTransaction(address, hex``, bytes)) ? undefined : bytes
        },
        poll: async (address, strobe, nibbles, bytes, from, to) => {
            const port = Buffer.alloc(1)
            const lines = nibbles.length - 1
            for (let half = 2 * from; half < 2 * to; half++) {
                if (await (ds as WithI2c)._i2cTransaction(address, strobe, port)) return false
                bytes[half >> 1] = (bytes[half >> 1] << 4) | nibbles[port[0] & lines]
            }
            return true
        },
    }
}

/** The application imports the port, because an import here would add it to applications that have no SPI. */
export interface OnSpi {
    /** The `spi` of `@devicescript/spi`. Write `spi: spi`: the compiler takes no shorthand for an import. */
    spi: {
        configure(config: object): void
        write(bytes: Buffer): Promise<void>
        transfer(bytes: Buffer): Promise<Buffer>
    }
}

/** An RP2040's queue of bytes to send, and the one that is on its way. */
const QUEUED_BYTES = 9

/** SPI1 has GP8 to GP15 and GP24 upwards. */
function isOnPicoSpi1(sck: ds.Pin): boolean {
    return ds._dcfgString("archId").startsWith("rp2040") && !!(sck.gpio & 8)
}

export function spiPort(options: SpiPins & OnSpi): LatchingPort {
    const { spi, sck, mosi } = options
    if (!spi) fail("spi", 'the spi of "@devicescript/spi"', spi)
    const mustWait = !!sck && isOnPicoSpi1(sck as ds.Pin)
    let byteMs = 0

    /**
     * On a Pico a plain write resolves while bytes are still queued, and a transfer waits for the last bit. But the
     * runtime watches SPI0 whichever port sends, so on SPI1 only the clock can tell.
     */
    async function write(bytes: Bytes, from: number, to: number): Promise<void> {
        if (mustWait) {
            await spi.write(part(bytes, from, to))
            await wait(platform, Math.min(to - from, QUEUED_BYTES) * byteMs)
        } else {
            await spi.transfer(part(bytes, from, to))
        }
    }

    return {
        configure: (hz, mode) => {
            // Eight bits, and room for a gap between bytes.
            byteMs = 1e4 / hz
            spi.configure({ sck, mosi, hz, mode })
        },
        write,
        writeLatched: async (bytes, count, latch) => {
            for (let i = 0; i < count; i++) {
                latch.setMode(LOW)
                await write(bytes, i, i + 1)
                latch.setMode(HIGH)
            }
        },
    }
}
