import { BackpackBus, type Pcf8574Options } from "../bus/backpack.js"
import { BitBangBus } from "../bus/bit-bang.js"
import type { Bus } from "../bus/bus.js"
import { loopEncoder } from "../bus/encoder.js"
import { GroveBus } from "../bus/grove.js"
import { Hc595Bus, type Hc595Options } from "../bus/hc595.js"
import type { I2cOptions } from "../bus/i2c.js"
import { Mcp230xxBus, type Mcp23008Options } from "../bus/mcp230xx.js"
import type { ParallelPins } from "../bus/parallel.js"
import { NativeI2cBus, st7036i, type St7036I2cOptions } from "../bus/native-i2c.js"
import { St7036SpiBus, type St7036SpiOptions } from "../bus/st7036-spi.js"
import { noBus } from "./no-bus.js"
import { hasHardware, platform } from "./platform.js"
import { i2cPort, spiPort, type OnSpi } from "./ports.js"

/** A module wired straight to GPIO pins, with 4 or 8 data lines. */
export function parallelBus(pins: ParallelPins): Bus {
    // DeviceScript binds a method when it is read.
    return hasHardware() ? new BitBangBus(platform, pins, pin => pin.setMode) : noBus()
}

/** A PCF8574 or PCF8574A backpack. Without an address, it looks for the one likely backpack. */
export function pcf8574Bus(options: Pcf8574Options = {}): Bus {
    return hasHardware() ? new BackpackBus(platform, i2cPort(), options, loopEncoder) : noBus()
}

/** An MCP23008 backpack, at 0x20 unless given. */
export function mcp23008Bus(options: Mcp23008Options = {}): Bus {
    return hasHardware() ? new Mcp230xxBus(platform, i2cPort(), options, false, loopEncoder) : noBus()
}

/** Adafruit's RGB shield, at 0x20 unless given. */
export function mcp23017Bus(options: I2cOptions = {}): Bus {
    return hasHardware() ? new Mcp230xxBus(platform, i2cPort(), options, true, loopEncoder) : noBus()
}

/** A 74HC595 backpack on SPI. */
export function hc595Bus(options: Hc595Options & OnSpi): Bus {
    return hasHardware() ? new Hc595Bus(platform, spiPort(options), options, loopEncoder) : noBus()
}

/** An ST7036 with PSB low. */
export function st7036SpiBus(options: St7036SpiOptions & OnSpi): Bus {
    return hasHardware() ? new St7036SpiBus(platform, spiPort(options), options) : noBus()
}

/** An ST7036i, at 0x3C unless given. */
export function st7036I2cBus(options: St7036I2cOptions = {}): Bus {
    return hasHardware() ? new NativeI2cBus(platform, i2cPort(), options, st7036i()) : noBus()
}

/** A module with I2C built in, such as a Grove LCD, with its backlight. At 0x3E unless given. */
export function groveBus(options: I2cOptions = {}): Bus {
    return hasHardware() ? new GroveBus(platform, i2cPort(), options) : noBus()
}
