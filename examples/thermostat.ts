/**
 * A thermostat on a 16x2: an LM75 or TMP102 on I2C, and a heater's relay on GP28.
 * While no sensor answers it leaves the relay off, heats an imaginary room, and says "demo".
 */
import { GPIOMode } from "@devicescript/core"
import { i2c } from "@devicescript/i2c"
import { pins } from "@dsboard/lcd_pico"
import { SSC2F16DLNW_S, glyph, parallelBus, sparkline, startLcd } from "devicescript-charlcd"

const SENSOR_ADDRESS = 0x48
const TARGET = 21
const HYSTERESIS = 0.5
const HISTORY_LENGTH = 11
const FLAME = glyph(["..#..", "..##.", ".###.", ".####", "##.##", "#...#", ".###."], "*")

const lcd = await startLcd(
    SSC2F16DLNW_S,
    parallelBus({
        rs: pins.LCD_RS,
        e: pins.LCD_E,
        data: [pins.LCD_D4, pins.LCD_D5, pins.LCD_D6, pins.LCD_D7],
        backlight: pins.LCD_BL,
    }),
)
// A relay's noise can put a display out of step; this puts it right again.
await lcd.refresh({ everyMs: 10000 })

async function readSensor(): Promise<number | undefined> {
    try {
        const bytes = await i2c.readBuf(SENSOR_ADDRESS, 2)
        return ((bytes[0] << 24) >> 24) + bytes[1] / 256
    } catch {
        return undefined
    }
}

function oneDecimal(value: number): string {
    const tenths = Math.abs(Math.round(value * 10))
    return `${value < 0 ? "-" : ""}${Math.floor(tenths / 10)}.${tenths % 10}`
}

const history: number[] = []
let celsius = 20
let heating = false

async function regulate(): Promise<void> {
    const measured = await readSensor()
    const demo = measured === undefined
    celsius = demo ? celsius + (heating ? 0.3 : -0.2) : measured
    if (Math.abs(celsius - TARGET) > HYSTERESIS) heating = celsius < TARGET
    // The plain simulator has no pins.
    pins.GP28?.setMode(heating && !demo ? GPIOMode.OutputHigh : GPIOMode.OutputLow)

    history.push(celsius)
    if (history.length > HISTORY_LENGTH) history.shift()
    const status = `${oneDecimal(celsius)}°C → ${TARGET}°C ${heating ? FLAME : ""}`
    await lcd.show(`${status}\n${demo ? "demo" : "room"} ${sparkline(history, TARGET - 1, TARGET + 1)}`)
}

await regulate()
setInterval(regulate, 1000)
