import type { Bus } from "../../src/bus/bus.js"
import type { LcdModule } from "../../src/controller/module.js"
import { checkLcdOptions } from "../../src/screen/check-options.js"
import type { Lcd } from "../../src/screen/lcd.js"
import type { LcdOptions } from "../../src/screen/options.js"
import { startLcd as start } from "../../src/screen/start.js"

/** Initialises a module on a bus. It works from power-up, and from whatever state a restart left the module in. */
export async function startLcd(module: LcdModule, bus: Bus, options?: LcdOptions): Promise<Lcd> {
    if (options) checkLcdOptions(options)
    return await start(module, bus, options)
}
