/** Runs on the VM ahead of the application, and gives it the pins, I2C and SPI that the simulator lacks. */
import * as ds from "@devicescript/core"
import { platform } from "../../../../src/devicescript/platform.js"
import type { Dimmer, LcdOptions } from "../../../../src/screen/options.js"
import * as protocol from "./protocol.js"

/** @devsNative GPIO */
declare const GPIO: Record<string, EmulatedPin>
/** @devsNative GPIO.prototype */
declare const GPIOproto: object

type Message = Buffer & { fillRandom(): void }

interface Natives {
    sleep: typeof ds.sleep
    delay: typeof ds.sleep
    suspend: typeof ds.suspend
    _i2cTransaction(address: number, write: Buffer, read: Buffer): number
    spiConfigure(miso: number, mosi: number, sck: number, mode: number, hz: number): void
    spiXfer(write: Buffer, read: Buffer): void
}

const DESCRIPTION_BYTES = 2048
/** How long DeviceScript's timer fiber waits when it has no timers. */
const NO_TIMER_MS = 10000

function message(operation: number, payloadLength: number): Message {
    const buffer = Buffer.alloc(protocol.PAYLOAD + payloadLength)
    buffer.setAt(0, "u32", protocol.MAGIC)
    buffer[protocol.OPERATION] = operation
    return buffer as Message
}

function call(operation: number, first: number, second: number, number: number, payload: Buffer): Message {
    const buffer = message(operation, payload ? payload.length : 0)
    buffer[protocol.FIRST] = first
    buffer[protocol.SECOND] = second
    buffer.setAt(protocol.NUMBER, "f64", number)
    if (payload) buffer.blitAt(protocol.PAYLOAD, payload, 0, payload.length)
    buffer.fillRandom()
    return buffer
}

const inputs: EmulatedPin[] = []
const getPin = message(protocol.GET_PIN, 0)

/** DeviceScript has no getters, so `value` is brought up to date whenever a level changes. */
function refreshInputs(): void {
    for (const pin of inputs) {
        getPin[protocol.FIRST] = pin.gpio
        getPin.fillRandom()
        pin.value = getPin[protocol.RESULT]
    }
}

class EmulatedPin {
    mode: number = ds.GPIOMode.Off
    value: number
    private readonly setPin: Message = message(protocol.SET_PIN, 0)

    constructor(readonly gpio: number) {
        this.setPin[protocol.FIRST] = gpio
    }

    /** It is kept short, because the driver's padding makes thousands of calls between two yields. */
    setMode(mode: number): void {
        const setPin = this.setPin
        this.mode = mode
        setPin[protocol.SECOND] = mode
        setPin.fillRandom()
        if (!setPin[protocol.RESULT]) return
        if (mode & ds.GPIOMode.Input && inputs.indexOf(this) < 0) inputs.push(this)
        refreshInputs()
    }
}

function addPins(): void {
    const description = call(protocol.DESCRIBE, 0, 0, 0, Buffer.alloc(DESCRIPTION_BYTES))
    const gpios = JSON.parse(description.slice(protocol.PAYLOAD).toString()) as Record<string, number>
    const pins: EmulatedPin[] = []
    Object.setPrototypeOf(EmulatedPin.prototype, GPIOproto)
    for (const name of Object.keys(gpios)) {
        const gpio = gpios[name]
        if (!pins[gpio]) pins[gpio] = new EmulatedPin(gpio)
        GPIO[name] = pins[gpio]
    }
    if (!description[protocol.RESULT]) return
    platform.skipWrites = count => {
        if (call(protocol.SKIP_WRITES, 0, 0, count, null)[protocol.RESULT]) refreshInputs()
    }
}

function addSerialBuses(natives: Natives): void {
    let spiHz = 0
    natives._i2cTransaction = (address, write, read) => {
        if (write && write.length && !call(protocol.I2C_WRITE, address, 0, 0, write)[protocol.RESULT])
            return -1
        if (!read) return 0
        const answer = call(protocol.I2C_READ, address, 0, 0, read)
        read.blitAt(0, answer, protocol.PAYLOAD, read.length)
        return answer[protocol.RESULT] ? 0 : -2
    }
    natives.spiConfigure = (_miso, _mosi, _sck, _mode, hz) => {
        spiHz = hz
    }
    natives.spiXfer = (write, read) => {
        call(protocol.SPI_WRITE, 0, 0, spiHz, write || read)
    }
}

function willWake(ms: number): number {
    return call(protocol.WILL_WAKE, 0, 0, ms, null)[protocol.RESULT]
}

/** Tells the host of every wait, so that it knows when the application has nothing left to do. */
function reportWaits(natives: Natives): void {
    const { sleep, suspend } = natives
    const { setTimeout, setInterval } = ds
    natives.sleep = natives.delay = platform.sleep = async ms => await sleep(Math.max(ms, willWake(ms)))
    natives.suspend = async <T>(ms?: number) => {
        if (ms && ms !== NO_TIMER_MS) willWake(ms)
        return await suspend<T>(ms)
    }
    const timers = natives as unknown as Record<"setTimeout" | "setInterval", typeof setTimeout>
    timers.setTimeout = (callback, ms) => {
        willWake(ms)
        return setTimeout(callback, ms)
    }
    timers.setInterval = (callback, ms) => {
        willWake(ms)
        return setInterval(async () => {
            willWake(ms)
            await callback()
        }, ms)
    }
}

function reportDuty(display: number, isContrast: number, dimmer: Dimmer): Dimmer {
    return async duty => {
        call(protocol.DIM, display, isContrast, duty, null)
        await dimmer(duty)
    }
}

platform.observe = (spec, wiring, given) => {
    const options = given as LcdOptions
    const description = Buffer.from(JSON.stringify({ spec, wiring, charset: options.charset }))
    const display = call(protocol.OBSERVE, 0, 0, 0, description)[protocol.RESULT]
    if (options.backlight) options.backlight = reportDuty(display, 0, options.backlight)
    if (options.contrast) options.contrast = reportDuty(display, 1, options.contrast)
}

addPins()
addSerialBuses(ds as unknown as Natives)
reportWaits(ds as unknown as Natives)
