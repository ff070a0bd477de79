// The yardstick: a driver in the usual Arduino shape, with `pin.write` and a method per byte, nibble and pulse.
import * as ds from "@devicescript/core"
import "@devicescript/gpio"
import { pins } from "@dsboard/pico"
import { time } from "./timer.js"

class PlainLcd {
    constructor(
        private readonly rs: ds.OutputPin,
        private readonly e: ds.OutputPin,
        private readonly data: ds.OutputPin[],
    ) {}

    async begin(): Promise<void> {
        for (const pin of [this.rs, this.e, ...this.data]) pin.setMode(ds.GPIOMode.Output)
        await this.wait(50)
        for (const nibble of [3, 3, 3, 2]) {
            this.writeNibble(nibble)
            await this.wait(5)
        }
        for (const instruction of [0x28, 0x0c, 0x06, 0x01]) this.send(instruction, 0)
        await this.wait(3)
    }

    async show(text: string): Promise<void> {
        this.send(0x80, 0)
        for (let i = 0; i < text.length; i++) {
            const code = text.charCodeAt(i)
            if (code === 10) this.send(0xc0, 0)
            else this.send(code, 1)
        }
    }

    private send(byte: number, rs: ds.DigitalValue): void {
        this.rs.write(rs)
        this.writeNibble(byte >> 4)
        this.writeNibble(byte)
    }

    private writeNibble(nibble: number): void {
        for (let bit = 0; bit < 4; bit++) this.data[bit].write((nibble >> bit) & 1)
        this.pulse()
    }

    /** Low, high, low, as LiquidCrystal has it. Its delays are left out, as each write outlasts an instruction. */
    private pulse(): void {
        this.e.write(0)
        this.e.write(1)
        this.e.write(0)
    }

    private async wait(ms: number): Promise<void> {
        await ds.sleep(0)
        await ds.sleep(ms + 1)
    }
}

await time(2, async () => {
    const lcd = new PlainLcd(pins.GP2, pins.GP3, [pins.GP4, pins.GP5, pins.GP6, pins.GP7])
    await lcd.begin()
    return lcd
})
