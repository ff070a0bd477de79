/**
 * A settings menu on an 8x2. A button from GP26 to ground goes to the next setting, and one from GP27 changes it.
 * A name too long for the glass scrolls.
 */
import { GPIOMode, type InputPin } from "@devicescript/core"
import { pins } from "@dsboard/lcd_pico"
import { C82B_BW_LW65, marquee, parallelBus, startLcd } from "devicescript-charlcd"

const settings = [
    { name: "Display language", choices: ["Čeština", "English", "Français", "Türkçe"], chosen: 0 },
    { name: "Temperature unit", choices: ["°C", "°F"], chosen: 0 },
    { name: "Key click", choices: ["Off", "On"], chosen: 0 },
]
let current = 0

const lcd = await startLcd(
    C82B_BW_LW65,
    parallelBus({
        rs: pins.LCD_RS,
        e: pins.LCD_E,
        data: [pins.LCD_D4, pins.LCD_D5, pins.LCD_D6, pins.LCD_D7],
        backlight: pins.LCD_BL,
    }),
)
let scrollName = marquee(lcd, settings[current].name)

async function showChoice(): Promise<void> {
    const { choices, chosen } = settings[current]
    await lcd.writeAt(0, 1, choices[chosen], { align: "right" })
}

function onPress(button: InputPin, action: () => Promise<void>): void {
    // The plain simulator has no pins.
    if (!button) return
    button.setMode(GPIOMode.InputPullUp)
    button.subscribe(async level => {
        if (level === 0) await action()
    })
}

onPress(pins.GP26, async () => {
    current = (current + 1) % settings.length
    scrollName = marquee(lcd, settings[current].name)
    await scrollName()
    await showChoice()
})

onPress(pins.GP27, async () => {
    const setting = settings[current]
    setting.chosen = (setting.chosen + 1) % setting.choices.length
    await showChoice()
})

await scrollName()
await showChoice()
setInterval(async () => await scrollName(), 400)
