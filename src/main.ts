import { sleep } from "@devicescript/core"
import { pins } from "@dsboard/lcd_pico"
import {
    SSC2F16DLNW_S,
    bigDigits,
    glyph,
    horizontalBar,
    marquee,
    parallelBus,
    sparkline,
    startLcd,
} from "./index.js"

// Every board in boards/ has these pin names, so this runs on each of them unchanged.
const lcd = await startLcd(
    SSC2F16DLNW_S,
    parallelBus({
        rs: pins.LCD_RS,
        e: pins.LCD_E,
        data: [pins.LCD_D4, pins.LCD_D5, pins.LCD_D6, pins.LCD_D7],
        backlight: pins.LCD_BL,
    }),
)

// Text is Unicode. What the module's ROM lacks, such as ó, Ł and €, is drawn for you.
await lcd.show("Łódź → Zürich\n9.50 €  ｺﾝﾆﾁﾊ", { align: "center" })
await sleep(1100)

// Each frame is a whole string, and only the cells that differ are sent.
for (let percent = 0; percent <= 100; percent += 5) {
    await lcd.show(`Charging ${percent}%\n${horizontalBar(percent / 100, 16)}`)
    await sleep(35)
}

for (const time of ["12:59", "13:00"]) {
    await lcd.show(bigDigits(time), { align: "center" })
    await sleep(400)
}

await lcd.show("Now playing")
const scroll = marquee(lcd, "Dvořák: Symphony No. 9, Largo", { row: 1 })
for (let step = 0; step < 10; step++) {
    await scroll()
    await sleep(120)
}

const heart = glyph([".....", ".#.#.", "#####", "#####", ".###.", "..#..", "....."], "*")
await lcd.show(`Café ${heart} in Zürich\n21.5°C ${sparkline([1, 2, 3, 5, 7, 8, 7, 5, 3], 1, 8)}`)
