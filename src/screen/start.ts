import type { Bus } from "../bus/bus.js"
import { ownFont } from "../charsets/charset.js"
import { checkChoice, checkInteger, fail } from "../check.js"
import { nothing } from "../clock.js"
import { TALL, TWO_LINES } from "../controller/codes.js"
import { Controller, SLOWEST_KHZ } from "../controller/controller.js"
import type { LcdModule } from "../controller/module.js"
import { SPACE, UNKNOWN } from "./cells.js"
import type { Font } from "./fonts/font.js"
import { LATIN } from "./fonts/latin.js"
import { Frame } from "./frame.js"
import { Lcd } from "./lcd.js"
import type { LcdOptions } from "./options.js"
import { Painter } from "./painter.js"

/** V0 at a fifth of the pin's voltage, where most modules can be read. */
const FIRST_CONTRAST = 0.8

/** Initialises a module on a bus. It works from power-up, and from whatever state a restart left the module in. */
export async function startLcd(module: LcdModule, bus: Bus, given?: LcdOptions): Promise<Lcd> {
    if (typeof module !== "function") fail("the module", "a part or genericModule(size)", module)
    if (!bus?.open) fail("the bus", "the result of parallelBus or its like", typeof bus)
    const platform = bus.platform
    const options = given || {}
    if (platform.checkOptions) platform.checkOptions("startLcd", options)
    const spec = module()
    const charset = options.charset || spec.charset
    const oscillatorKHz = options.oscillatorKHz ?? SLOWEST_KHZ
    const font = options.font || "5x8"
    checkInteger("oscillatorKHz", oscillatorKHz, 20, 600)
    const controller = new Controller(bus, spec, oscillatorKHz)
    checkChoice("the font", font, controller.functionSet & TWO_LINES || spec.extension ? "5x8" : "5x8, 5x11")
    if (font !== "5x8") controller.setFunction(0, TALL)
    if (spec.extension?.functionBits) controller.setFunction(0, spec.extension.functionBits(charset))
    if (platform.observe) platform.observe(spec, bus.wiring, options)

    // Reading `.clear` would keep `Lcd.clear` in every DeviceScript application.
    const clear = options["clear"] ?? true
    const lit = options.backlightOn ?? true
    const letters = (options.fonts || []).join("") + ownFont(charset)
    const allLetters = (letters ? LATIN + letters : LATIN) as Font
    const frame = new Frame(platform, spec.columns, spec.rows, charset, allLetters, clear ? SPACE : UNKNOWN)
    const lcd = new Lcd(controller, frame, new Painter(controller, frame), options)

    const dimmer = typeof options.backlight === "function" ? options.backlight : nothing
    if (typeof options.contrast === "function") await options.contrast(1 - FIRST_CONTRAST)
    if (!lit) await dimmer(0)
    // With a dimmer, any switch on the bus stays on.
    await lcd.updater.update(async () => await controller.start(clear, lit || dimmer !== nothing))
    if (lit) await dimmer(1)
    return lcd
}
