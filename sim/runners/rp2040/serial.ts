import { I2CMode, USBCDC, type RP2040 } from "rp2040js"
import type { Board } from "../../wiring/board.js"
import type { I2cTarget } from "../../wiring/serial.js"

const FUNCTION_SPI = 1
const FUNCTION_I2C = 3
const I2C_CLOCKS_PER_BYTE = 9
const I2C_TX_EMPTY = 1 << 4

/** Calls back with the time, once it has passed. */
function after(mcu: RP2040, ns: number, then: (atNs: number) => void): void {
    mcu.clock.createAlarm(() => then(Math.round(mcu.clock.nanos))).schedule(ns)
}

/** Whether the firmware has given a function to one of every `period` pins, starting from `first`. */
function hasPin(mcu: RP2040, select: number, first: number, period: number): boolean {
    return mcu.gpio.some(pin => pin.functionSelect === select && pin.index % period === first)
}

/** Puts the board's I2C devices on both controllers. rp2040js gives a byte no duration, so that is added here. */
export function connectI2c(mcu: RP2040, { i2c: bus }: Board): void {
    mcu.i2c.forEach((controller, index) => {
        let target: I2cTarget | undefined
        const afterByte = (then: (atNs: number) => void): void => {
            bus.bytes++
            after(mcu, (I2C_CLOCKS_PER_BYTE * 1e6) / bus.kHz, then)
        }
        controller.onConnect = (address, mode) => {
            const hasPins = [0, 1].every(line => hasPin(mcu, FUNCTION_I2C, 2 * index + line, 4))
            bus.kHz = Math.round(mcu.clkSys / (controller.sclLowPeriod + controller.sclHighPeriod)) / 1000
            bus.transactions++
            afterByte(atNs => {
                target = hasPins ? bus.targets.get(address) : undefined
                const acknowledged = !!target?.start(atNs, mode === I2CMode.Read)
                controller.completeConnect(acknowledged)
                // The real controller raises this when an abort empties its queue, and the SDK waits for it.
                if (!acknowledged) controller["setInterrupts"](I2C_TX_EMPTY)
            })
        }
        controller.onWriteByte = byte =>
            afterByte(atNs => {
                target?.write(atNs, byte)
                controller.completeWrite(true)
            })
        controller.onReadByte = () => afterByte(atNs => controller.completeRead(target?.read(atNs) ?? 0xff))
    })
}

/** Puts the board's SPI devices on both controllers. None of them answers. */
export function connectSpi(mcu: RP2040, { spi: bus }: Board): void {
    mcu.spi.forEach((controller, index) => {
        const hasLine = (line: number): boolean =>
            [0, 4].some(group => hasPin(mcu, FUNCTION_SPI, 8 * index + group + line, 16))
        controller.onTransmit = word => {
            const bytes = controller.dataBits > 8 ? [word >> 8, word & 0xff] : [word]
            const targets = hasLine(2) && hasLine(3) ? bus.targets : []
            bus.hz = controller.clockFrequency || bus.hz
            bytes.forEach((byte, at) =>
                after(mcu, ((at + 1) * 8e9) / bus.hz, atNs => {
                    bus.bytes++
                    for (const target of targets) target.shift(atNs, byte)
                    if (at === bytes.length - 1) controller.completeTransmit(0)
                }),
            )
        }
    })
}

/** Prints what the UARTs and a USB serial port send, a line at a time. */
export function connectConsoles(mcu: RP2040, print: (line: string) => void): void {
    const linePrinter = (): ((byte: number) => void) => {
        const line: number[] = []
        return byte => {
            if (byte === 0x0a) print(Buffer.from(line.splice(0)).toString())
            else if (byte !== 0x0d) line.push(byte)
        }
    }
    for (const uart of mcu.uart) uart.onByte = linePrinter()
    const onUsbByte = linePrinter()
    new USBCDC(mcu.usbCtrl).onSerialData = bytes => bytes.forEach(onUsbByte)
}
