import assert from "node:assert/strict"
import { blocksInUse } from "../../bench/espruino.js"
import { HAS_PICO } from "./on-pico.js"

describe("memory on Espruino's Pico firmware", () => {
    if (!HAS_PICO) return void it.skip("skipped, since ESPRUINO_PICO and PICO_BOOTROM are not set")
    for (const [way, most] of [
        ["A built application", 1100],
        ['require("charlcd")', 1800],
        ["The drop-in", 600],
    ]) {
        it(`${way} takes at most ${most} blocks with a display on pins`, async () => {
            const blocks = await blocksInUse(way, "4bit")
            assert.ok(blocks <= most, `${blocks} blocks`)
        })
    }
})
