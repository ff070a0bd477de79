import { BLUE, GREEN, RED, type Bus } from "../bus/bus.js"
import { checkChoice, checkInteger, checkLevel, fail } from "../check.js"
import { BLINK_ON, CURSOR_ON, DISPLAY_ON, TALL } from "../controller/codes.js"
import { Controller } from "../controller/controller.js"
import type { LcdModule, ModuleSpec } from "../controller/module.js"
import { exclusive } from "../lock.js"
import type { Platform } from "../platform.js"
import { LATIN } from "./fonts/latin.js"
import { checkLayout, Frame, type LayoutOptions } from "./frame.js"
import type { Colour, DisplayOptions, FieldOptions, Lcd, LcdOptions } from "./lcd.js"
import { Painter } from "./painter.js"
import { Typesetter } from "./typesetter.js"

export const SLOWEST_KHZ = 190

function checkText(text: string): void {
    if (typeof text !== "string") fail("the text", "a string", typeof text)
}

export function checkFont(font: string, controller: Controller): void {
    checkChoice(
        "this module's font",
        font,
        controller.functionSet & 8 || controller.extension ? "5x8" : "5x8, 5x11",
    )
}

function withFlag(flags: number, flag: number, on: boolean | undefined): number {
    return on === undefined ? flags : on ? flags | flag : flags & ~flag
}

/** @devsWhenUsed */
export class Screen implements Lcd {
    readonly columns: number
    readonly rows: number
    readonly platform: Platform
    readonly frame: Frame
    private readonly painter: Painter

    constructor(
        readonly controller: Controller,
        spec: ModuleSpec,
        private readonly options: LcdOptions,
    ) {
        let font = LATIN
        for (const more of options.fonts || []) font = more + font
        this.columns = spec.columns
        this.rows = spec.rows
        this.platform = controller.bus.platform
        const typesetter = new Typesetter(
            this.platform,
            spec.columns * spec.rows,
            options.charset || spec.charset,
            font,
        )
        this.frame = new Frame(this.platform, typesetter, spec.columns, spec.rows)
        this.painter = new Painter(controller, this.frame, spec)
    }

    async show(text: string, options: LayoutOptions = {}): Promise<void> {
        const { frame, columns, rows } = this
        checkText(text)
        checkLayout(options)
        await this.update(async () => {
            const row = await frame.place(text, 0, 0, columns, options)
            frame.blank(row * columns, rows * columns)
            frame.touched = -1
        })
    }

    async writeAt(column: number, row: number, text: string, options: FieldOptions = {}): Promise<void> {
        const frame = this.frame
        const room = this.columns - column
        this.checkCell(column, row)
        checkText(text)
        checkLayout(options)
        if (options.width !== undefined) checkInteger("width", options.width, 1, room)
        const width = options.width || (options.align || options.wrap ? room : 0)
        await this.update(async () => {
            await frame.place(text, column, row, width, options)
        })
    }

    async print(text: string): Promise<void> {
        const frame = this.frame
        checkText(text)
        await this.update(async () => await frame.print(text))
    }

    async setCursor(column: number, row: number): Promise<void> {
        const frame = this.frame
        this.checkCell(column, row)
        await this.update(async () => {
            frame.column = column
            frame.row = row
        })
    }

    async clear(): Promise<void> {
        const frame = this.frame
        await this.update(async () => {
            frame.blank(0, frame.codes.length)
            frame.column = frame.row = 0
            frame.touched = -1
        })
    }

    async setDisplay(options: DisplayOptions): Promise<void> {
        const controller = this.controller
        const { on, cursor, blink } = options
        await this.update(async () => {
            const before = controller.control
            controller.control = withFlag(
                withFlag(withFlag(before, DISPLAY_ON, on), CURSOR_ON, cursor),
                BLINK_ON,
                blink,
            )
            if (controller.control !== before) await controller.hideCursor()
        })
    }

    async setBacklight(level: number | Colour): Promise<void> {
        const { red, green, blue } =
            typeof level === "object" ? level : { red: level, green: level, blue: level }
        for (const part of [red, green, blue]) checkLevel("the backlight", part)
        const dimmer = this.options.backlight
        const bus = this.controller.bus
        await exclusive(this.platform, async () => {
            if (dimmer) await dimmer(Math.max(red, Math.max(green, blue)))
            else await bus.setBacklight((red && RED) | (green && GREEN) | (blue && BLUE))
        })
    }

    async setContrast(level: number): Promise<void> {
        const dimmer = this.options.contrast
        const controller = this.controller
        const extension = controller.extension
        checkLevel("the contrast", level)
        // The lower V0 is, the darker the dots.
        if (dimmer) await exclusive(this.platform, async () => await dimmer(1 - level))
        else if (extension) await this.update(async () => await extension.setContrast(controller, level))
        else throw new Error("contrast needs an ST7036, or a PWM output on V0 as startLcd's contrast option")
    }

    async refresh(): Promise<boolean> {
        const { controller, painter } = this
        let corrupt = false
        await this.update(async () => {
            await controller.settle()
            corrupt = controller.bus.readable && !controller.disturbed && !(await painter.verify())
            controller.disturbed = controller.lost = true
            if (!corrupt) return
            await painter.paint()
            if (!(await painter.verify()))
                throw new Error("the LCD does not keep what is written: run the self-test")
        })
        if (corrupt && this.options.onRepair) await this.options.onRepair()
        return corrupt
    }

    /** Makes a change and paints it. After a failure, the next update starts by restoring everything. */
    async update(change: () => Promise<void>): Promise<void> {
        const { controller, painter } = this
        await exclusive(this.platform, async () => {
            try {
                await change()
                await painter.paint()
            } catch (error) {
                controller.disturbed = controller.lost = true
                throw error
            }
        })
    }

    private checkCell(column: number, row: number): void {
        checkInteger("column", column, 0, this.columns - 1)
        checkInteger("row", row, 0, this.rows - 1)
    }
}

/** Initialises a module on a bus. It works from power-up, and from whatever state a restart left the module in. */
export async function startLcd(module: LcdModule, bus: Bus, options: LcdOptions = {}): Promise<Lcd> {
    if (typeof module !== "function")
        fail("the module", "one of the catalogue or genericModule(size)", module)
    if (!bus || !bus.open) fail("the bus", "made by parallelBus or its like", bus)
    const { oscillatorKHz, refreshMs, font } = options
    if (oscillatorKHz !== undefined) checkInteger("oscillatorKHz", oscillatorKHz, 20, 600)
    if (refreshMs !== undefined) checkInteger("refreshMs", refreshMs, 100, 86400000)
    const spec = module()
    const platform = bus.platform
    const controller = new Controller(bus, spec, oscillatorKHz || SLOWEST_KHZ)
    if (font !== undefined) checkFont(font, controller)
    if (font === "5x11") controller.functionSet |= TALL
    if (platform.observe) platform.observe(spec, bus.wiring, options)
    const lcd = new Screen(controller, spec, options)
    await exclusive(platform, async () => {
        await bus.open(spec)
        await controller.start()
        if (options.backlight) await options.backlight(1)
    })
    if (refreshMs) {
        platform.repeat(refreshMs, async () => {
            try {
                await lcd.refresh()
            } catch {
                // The next refresh tries again.
            }
        })
    }
    return lcd
}
