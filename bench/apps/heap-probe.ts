import { GPIOMode } from "@devicescript/core"
import "@devicescript/gpio"
import { pins } from "@dsboard/pico"

/** When GP22 rises the host makes the next allocation collect garbage, and when it falls the host adds up the rest. */
export function probeHeap(): void {
    pins.GP22.setMode(GPIOMode.OutputHigh)
    Buffer.alloc(1)
    pins.GP22.setMode(GPIOMode.OutputLow)
}
