import type { BackpackBus } from "../bus/backpack.js"
import type { Bus } from "../bus/bus.js"
import type { I2cDevice } from "../bus/i2c.js"
import { fail } from "../check.js"
import type { LcdModule } from "../controller/module.js"
import { measureClear } from "./clear-time.js"
import type { Finding } from "./finding.js"
import { scanI2c } from "./i2c-scan.js"
import { Link } from "./link.js"
import { obeysInstructions, testMemory } from "./memory.js"
import { showPatterns } from "./patterns.js"
import { diagnoseWiring } from "./wiring.js"

export type { Finding } from "./finding.js"

/** A bad line spoils far more bytes than this. */
const FEW_BYTES = 8

/** Results that come through bad wires say nothing about the chip, so a wiring fault is reported alone. */
async function testChip(link: Link): Promise<Finding[]> {
    const obeys = await obeysInstructions(link)
    const ddram = await testMemory(link, "ddram")
    const cgram = await testMemory(link, "cgram")
    if (!obeys || (ddram.badBytes as number) > FEW_BYTES) {
        const faults = await diagnoseWiring(link, obeys)
        if (faults.length) return faults
    }
    const wiring: Finding = { check: "wiring", ok: true, message: "RS, R/W, E and every data line work" }
    return [wiring, ddram, cgram, await measureClear(link)]
}

async function testModule(link: Link, findings: Finding[]): Promise<void> {
    if (link.bus.readable) {
        for (let chip = 0; chip < link.chips; chip++) {
            link.chip = chip
            for (const finding of await testChip(link)) {
                finding.chip = chip
                if (link.chips > 1) finding.message = (chip ? "rows 3-4: " : "rows 1-2: ") + finding.message
                findings.push(finding)
            }
        }
        // Through a bad line, the tests may have set any mode.
        await link.start()
    } else {
        findings.push({
            check: "bus",
            ok: true,
            message: "this bus cannot read, so only the screen can tell",
        })
    }
    findings.push(await showPatterns(link))
}

async function runTests(link: Link): Promise<Finding[]> {
    const bus = link.bus
    const device = (bus as unknown as { device?: I2cDevice }).device
    const findings: Finding[] = []
    let reached = false
    try {
        await bus.open(link.spec, link.executionNs, true)
        await link.start()
        reached = true
        if (device) findings.push(await scanI2c(device, true))
        const backpack = bus as Partial<BackpackBus>
        const fitting = backpack.otherPolarity && (await backpack.otherPolarity())
        if (fitting) findings[0].message += ". If the backlight is dark, give the bus map: " + fitting
        await testModule(link, findings)
    } catch (error) {
        findings.push({ check: "bus", ok: false, message: (error as Error).message })
        if (device && !reached) findings.push(await scanI2c(device, false))
    }
    return findings
}

/**
 * Finds out why a display is blank or garbled. Call it in place of `startLcd`, with the same module and bus.
 * It takes a few seconds, and leaves a pattern on the glass. A fault of the display is a finding, not an error.
 */
export async function selfTest(module: LcdModule, bus: Bus): Promise<Finding[]> {
    if (typeof module !== "function")
        fail("the module", "one of the catalogue or genericModule(size)", module)
    if (!bus || !bus.open) fail("the bus", "made by parallelBus or its like", bus)
    if (!bus.wiring)
        return [{ check: "bus", ok: false, message: "this simulator has no pins: use charlcd run" }]
    const spec = module()
    const platform = bus.platform
    if (platform.observe) platform.observe(spec, bus.wiring, {})
    await platform.lock()
    try {
        return await runTests(new Link(bus, spec))
    } finally {
        await platform.unlock()
    }
}
