import { benchCapture } from "./capture.js"
import { benchEspruino } from "./espruino.js"
import { benchPico } from "./pico.js"
import { benchTraffic } from "./traffic.js"

for (const bench of [benchTraffic, benchCapture, benchEspruino, benchPico]) {
    console.log((await bench()).trimEnd() + "\n")
}
