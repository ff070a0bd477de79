import assert from "node:assert/strict"
import { emulate, startLcd } from "../../sim/index.js"

/** Starts the driver on an emulated display, and collects the transfers that follow. */
export async function start(module = "16x2", hardware = {}, options = {}) {
    const display = emulate(module, { oscillatorKHz: 190, ...hardware })
    const lcd = await startLcd(display.module, display.bus(), options)
    const transfers = []
    display.onTransfer(transfer => transfers.push(transfer))
    return { display, lcd, transfers }
}

/** Asserts that the glass is lit and reads as `lines`, padded with spaces, and that no rule was broken. */
export function assertShows(display, lines) {
    const { glass } = display
    const expected = glass.lines.map((line, row) => (lines[row] ?? "").padEnd(line.length))
    assert.deepEqual(glass.lines, expected)
    assert.ok(glass.displayOn, "the display is on")
    assert.equal(glass.dots.flat(2).some(Boolean), expected.join("").trim() !== "", "dots are lit")
    assert.deepEqual(display.violations, [])
}
