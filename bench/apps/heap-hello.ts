import { sleep } from "@devicescript/core"
import { probeHeap } from "./heap-probe.js"
import { lcd } from "./hello.js"

probeHeap()

// Each probe follows the same text. The first hundred frames let the runtime make what it makes on first use.
for (let frame = 1; frame <= 10100; frame++) {
    await lcd.show(frame % 100 ? `${frame % 100}°C` : "Tür öffnen\n→ Ausgang")
    await sleep(0)
    if (frame === 100 || frame === 10100) probeHeap()
}
