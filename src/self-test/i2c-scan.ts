import type { I2cDevice } from "../bus/i2c.js"
import { hexByte, type Finding } from "./finding.js"

/**
 * Reads, and never writes, the addresses that backpacks and the ST7036i can have.
 * @param reached Whether the display has acknowledged. An ST7036i does so only for writes.
 */
export async function scanI2c(device: I2cDevice, reached: boolean): Promise<Finding> {
    const others: number[] = []
    let list = ""
    for (let i = 0; i < 16; i++) {
        const address = (i < 8 ? 0x20 : 0x30) + i
        if ((reached && address === device.address) || !(await device.i2c.read(address, 1))) continue
        others.push(address)
        list += " " + hexByte(address)
    }
    const range = "in 0x20-0x27 and 0x38-0x3F, "
    if (!reached) {
        const message = "I2C: " + range + (list ? "these answer:" + list : "nothing answers")
        return { check: "i2c", ok: false, message, others }
    }
    const rest = list ? "these answer too:" + list : "nothing else does"
    const message = "I2C: the display answers at " + hexByte(device.address) + "; " + range + rest
    return { check: "i2c", ok: true, message, address: device.address, others }
}
