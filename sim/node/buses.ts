import { BackpackBus, type Pcf8574Options } from "../../src/bus/backpack.js"
import { BitBangBus } from "../../src/bus/bit-bang.js"
import type { Bus } from "../../src/bus/bus.js"
import { loopEncoder } from "../../src/bus/encoder.js"
import { GroveBus } from "../../src/bus/grove.js"
import { Hc595Bus, type Hc595Options } from "../../src/bus/hc595.js"
import type { I2cOptions } from "../../src/bus/i2c.js"
import { Mcp230xxBus, type Mcp23008Options } from "../../src/bus/mcp230xx.js"
import type { ParallelPins } from "../../src/bus/parallel.js"
import { NativeI2cBus, st7036i, type St7036I2cOptions } from "../../src/bus/native-i2c.js"
import { St7036SpiBus, type St7036SpiOptions } from "../../src/bus/st7036-spi.js"
import { ClockedBus } from "./clocked-bus.js"
import { realTimePlatform } from "./platform.js"
import { EmulatedPin, type EmulatedI2c, type Ports } from "./ports.js"

/** Node has no I2C of its own, so these buses take an emulated display's. */
interface OnI2c {
    i2c: EmulatedI2c
}

function i2cOf(options: OnI2c | undefined): EmulatedI2c {
    if (options?.i2c?.platform) return options.i2c
    throw new Error("on Node an I2C bus needs the i2c option: pass the i2c of an emulated display")
}

function portsOf(sck: unknown): Ports {
    if (sck instanceof EmulatedPin) return sck.ports
    throw new Error("on Node, sck must be a pin of an emulated display")
}

/** A module wired straight to pins. An emulated display's pins run in virtual time, and any others in real time. */
export function parallelBus(pins: ParallelPins): Bus {
    if (!(pins?.e instanceof EmulatedPin)) return new ClockedBus(realTimePlatform, pins)
    return new BitBangBus(pins.e.ports.platform, pins, pin => pin.setMode.bind(pin))
}

/** A PCF8574 or PCF8574A backpack. Without an address, it looks for the one likely backpack. */
export function pcf8574Bus(options: Pcf8574Options & OnI2c): Bus {
    return new BackpackBus(i2cOf(options).platform, options.i2c, options, loopEncoder)
}

/** An MCP23008 backpack, at 0x20 unless given. */
export function mcp23008Bus(options: Mcp23008Options & OnI2c): Bus {
    return new Mcp230xxBus(i2cOf(options).platform, options.i2c, options, false, loopEncoder)
}

/** Adafruit's RGB shield, at 0x20 unless given. */
export function mcp23017Bus(options: I2cOptions & OnI2c): Bus {
    return new Mcp230xxBus(i2cOf(options).platform, options.i2c, options, true, loopEncoder)
}

/** A 74HC595 backpack on SPI. */
export function hc595Bus(options: Hc595Options): Bus {
    const { platform, spi } = portsOf(options?.sck)
    return new Hc595Bus(platform, spi, options, loopEncoder)
}

/** An ST7036 with PSB low. */
export function st7036SpiBus(options: St7036SpiOptions): Bus {
    const { platform, spi } = portsOf(options?.sck)
    return new St7036SpiBus(platform, spi, options)
}

/** An ST7036i, at 0x3C unless given. */
export function st7036I2cBus(options: St7036I2cOptions & OnI2c): Bus {
    return new NativeI2cBus(i2cOf(options).platform, options.i2c, options, st7036i())
}

/** A module with I2C built in, such as a Grove LCD, with its backlight. At 0x3E unless given. */
export function groveBus(options: I2cOptions & OnI2c): Bus {
    return new GroveBus(i2cOf(options).platform, options.i2c, options)
}
