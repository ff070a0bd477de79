import { wait } from "../clock.js"
import type { Controller } from "./controller.js"
import type { Extension } from "./module.js"

export const FOLLOWER = 0x60
const CONTRAST = 0x70
export const DOUBLE_HEIGHT_POSITION = 0x10

/** The ST7036's extended settings, each held as the instruction that sets it. */
export class St7036 implements Extension {
    position: number = DOUBLE_HEIGHT_POSITION

    constructor(
        readonly volts: number,
        public bias: number,
        public power: number,
        public follower: number,
        public contrast: number,
    ) {}

    /** Always ends in table 0, the only one that has Shift and Set CGRAM Address. */
    async restore(controller: Controller, settlingMs: number): Promise<void> {
        const table0 = controller.functionSet
        const codes = [
            table0 | 1,
            this.bias,
            this.power,
            this.follower,
            this.contrast,
            table0 | 2,
            this.position,
            table0,
        ]
        for (const code of codes) await controller.command(code)
        if (settlingMs) await wait(controller.bus.platform, settlingMs)
    }

    async setContrast(controller: Controller, level: number): Promise<void> {
        const steps = Math.round(level * 63)
        this.power = (this.power & ~3) | (steps >> 4)
        this.contrast = CONTRAST | (steps & 15)
        await this.restore(controller, 0)
    }
}
