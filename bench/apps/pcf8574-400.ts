import { configureHardware } from "@devicescript/servers"
import { pins } from "@dsboard/pico"
import { SSC2F16DLNW_S, pcf8574Bus, startLcd } from "../../src/index.js"
import { time } from "./timer.js"

configureHardware({ scanI2C: false, i2c: { pinSDA: pins.GP4, pinSCL: pins.GP5, kHz: 400 } })
await time(2, async () => await startLcd(SSC2F16DLNW_S, pcf8574Bus({ address: 0x27, kHz: 400 })))
