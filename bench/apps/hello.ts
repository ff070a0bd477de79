import { pins } from "@dsboard/pico"
import { SSC2F16DLNW_S, parallelBus, startLcd } from "../../src/index.js"

export const lcd = await startLcd(
    SSC2F16DLNW_S,
    parallelBus({ rs: pins.GP2, e: pins.GP3, data: [pins.GP4, pins.GP5, pins.GP6, pins.GP7] }),
)
await lcd.show("21.5°C\nDoor open")
