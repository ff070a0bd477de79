import { GPIOMode, sleep } from "@devicescript/core"
import "@devicescript/gpio"
import { pins } from "@dsboard/pico"
import { FRAMES, workload } from "./frames.js"

interface Display {
    show(text: string): Promise<void>
}

/** Holds GP22 high during the start, and then during each `show`. The first frame of each kind only sets the scene. */
export async function time(rows: number, start: () => Promise<Display>): Promise<void> {
    const mark = pins.GP22.setMode
    mark(GPIOMode.OutputHigh)
    const display = await start()
    mark(GPIOMode.OutputLow)
    for (const texts of workload(rows)) {
        for (let frame = 0; frame <= FRAMES; frame++) {
            const text = texts[frame % texts.length]
            await sleep(0)
            mark(GPIOMode.OutputHigh)
            await display.show(text)
            mark(GPIOMode.OutputLow)
        }
    }
}
