import { pins } from "@dsboard/pico"
import { genericModule, parallelBus, startLcd } from "../../src/index.js"
import { time } from "./timer.js"

const data = [pins.GP4, pins.GP5, pins.GP6, pins.GP7]
await time(
    4,
    async () => await startLcd(genericModule("20x4"), parallelBus({ rs: pins.GP2, e: pins.GP3, data })),
)
