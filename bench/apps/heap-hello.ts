import { sleep } from "@devicescript/core"
import { pins } from "@dsboard/pico"
import { SSC2F16DLNW_S, parallelBus, startLcd } from "../../src/index.js"
import { probeHeap } from "./heap-probe.js"

const lcd = await startLcd(
    SSC2F16DLNW_S,
    parallelBus({ rs: pins.GP2, e: pins.GP3, data: [pins.GP4, pins.GP5, pins.GP6, pins.GP7] }),
)
await lcd.show("21.5°C\nDoor open")
probeHeap()

// Each probe follows the same text. The first hundred frames let the runtime make what it makes on first use.
for (let frame = 1; frame <= 10100; frame++) {
    await lcd.show(frame % 100 ? `${frame % 100}°C` : "Tür öffnen\n→ Ausgang")
    await sleep(0)
    if (frame === 100 || frame === 10100) probeHeap()
}
