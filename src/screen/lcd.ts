import { checkChoice, checkInteger, checkLevel, fail } from "../check.js"
import { BLINK_ON, CURSOR_ON, DISPLAY_ON } from "../controller/codes.js"
import type { Controller } from "../controller/controller.js"
import type { Extension } from "../controller/module.js"
import type { Platform } from "../platform.js"
import { screenField, type Field, type Frame } from "./frame.js"
import type {
    Colour,
    DisplayOptions,
    FieldOptions,
    LayoutOptions,
    LcdOptions,
    RefreshOptions,
} from "./options.js"
import type { Painter } from "./painter.js"
import { Printer } from "./printer.js"
import { keepRefreshing } from "./refresh-timer.js"
import { Refresh } from "./refresh.js"
import { Updater } from "./updater.js"

/**
 * A started display. Calls take effect in the order that they were made, and resolve once they are sent.
 * @devsWhenUsed
 */
export class Lcd {
    readonly columns: number
    readonly rows: number
    /** @internal */
    readonly updater: Updater
    private readonly platform: Platform
    private readonly wholeScreen: Field
    private cursor?: Printer
    private stopTimer?: () => void

    /** @internal */
    constructor(
        /** @internal */
        readonly controller: Controller,
        /** @internal */
        readonly frame: Frame,
        /** @internal */
        readonly painter: Painter,
        private readonly options: LcdOptions,
    ) {
        // Both interpreters find a field sooner than a method.
        this.show = this.show
        this.columns = controller.spec.columns
        this.rows = controller.spec.rows
        this.platform = controller.bus.platform
        this.wholeScreen = screenField(this.columns)
        this.updater = new Updater(controller, frame, painter, options.onError)
    }

    /** Makes the whole screen equal to the text. Only the cells that change are sent. */
    async show(text: string, options?: LayoutOptions): Promise<void> {
        if (typeof text !== "string") fail("the text", "a string", typeof text)
        if (options)
            await this.updater.update(this.withLayout(screenField(this.columns), "show", options), text)
        else await this.updater.update(this.wholeScreen, text)
    }

    /** Writes at a cell, counted from 0, and leaves the rest alone. Further lines go below it. */
    async writeAt(column: number, row: number, text: string, options?: FieldOptions): Promise<void> {
        const room = this.columns - column
        const field = { column, row, width: room, indent: 0, wrap: false, pads: false, isScreen: false }
        // Testing before each check is quicker than calling it.
        if (column !== column >>> 0 || room < 1 || row !== row >>> 0 || row >= this.rows)
            this.checkCell(column, row)
        if (typeof text !== "string") fail("the text", "a string", typeof text)
        if (options) {
            const width = options.width
            if (width !== undefined) {
                if (width !== width >>> 0 || !width || width > room) checkInteger("width", width, 1, room)
                field.width = width
            }
            field.pads = !!(width || options.align || options.wrap)
            this.withLayout(field, "writeAt", options)
        }
        await this.updater.update(field, text)
    }

    /** Writes at the cursor and moves it, wrapping at the edge and scrolling at the bottom. */
    async print(text: string): Promise<void> {
        const printer = this.printer()
        if (typeof text !== "string") fail("the text", "a string", typeof text)
        await this.updater.update(async () => await printer.print(text))
    }

    /** Moves the cursor, which is where `print` writes and where a visible cursor shows. */
    async setCursor(column: number, row: number): Promise<void> {
        const printer = this.printer()
        this.checkCell(column, row)
        await this.updater.update(async () => printer.moveTo(column, row))
    }

    /** Blanks the screen and moves the cursor to the top left. */
    async clear(): Promise<void> {
        const { frame, wholeScreen } = this
        const printer = this.printer()
        await this.updater.update(async () => {
            printer.moveTo(0, 0)
            return await frame.place("", wholeScreen)
        })
    }

    /** Switches the display, the underline cursor and the blinking block. What is left out stays as it is. */
    async setDisplay(options: DisplayOptions): Promise<void> {
        const controller = this.controller
        if (typeof options !== "object") fail("the options", "an object such as { on: false }", options)
        if (this.platform.checkOptions) this.platform.checkOptions("setDisplay", options)
        const { on, cursor, blink } = options
        const given = flags(on !== undefined, cursor !== undefined, blink !== undefined)
        const printer = this.printer()
        if (cursor || blink)
            this.updater.endTurnsWith(async () => await controller.showCursor(printer.column, printer.row))
        await this.updater.update(async () => await controller.switchDisplay(given, flags(on, cursor, blink)))
    }

    /** From 0 (off) to 1, or a colour for an RGB backlight. One that cannot dim is on at anything above 0. */
    async setBacklight(level: number | Colour): Promise<void> {
        const { red, green, blue } =
            typeof level === "object" ? level : { red: level, green: level, blue: level }
        for (const part of [red, green, blue]) checkLevel("the backlight", part)
        const dimmer = this.options.backlight
        const controller = this.controller
        if (typeof dimmer === "function") await dimmer(Math.max(red, Math.max(green, blue)))
        else await this.updater.update(async () => await controller.light(red, green, blue))
    }

    /** From 0 (faint) to 1 (dark), on an ST7036 or with the `contrast` option. */
    async setContrast(level: number): Promise<void> {
        const dimmer = this.options.contrast
        const controller = this.controller
        const extension = controller.extension as Required<Extension> | undefined
        checkLevel("the contrast", level)
        // The lower V0 is, the darker the dots.
        if (typeof dimmer === "function") await dimmer(1 - level)
        else if (extension?.setContrast)
            await this.updater.update(async () => await extension.setContrast(controller, level))
        else throw new Error("contrast needs an ST7036, or a PWM output on V0 as startLcd's contrast option")
    }

    /**
     * Restores the nibble phase, modes, glyphs, text and cursor, without blanking a healthy display.
     * With R/W wired it reads back first, and resolves to true if it found and repaired corruption.
     */
    async refresh(options: RefreshOptions = {}): Promise<boolean> {
        const { controller, painter, platform, updater } = this
        if (typeof options !== "object") fail("the options", "an object such as { everyMs: 5000 }", options)
        if (platform.checkOptions) platform.checkOptions("refresh", options)
        const { everyMs, onRepair } = options
        const begin = (): Refresh => new Refresh(controller, painter)
        if (everyMs !== undefined) {
            checkInteger("everyMs", everyMs, 100, 86400000)
            if (this.stopTimer)
                throw new Error("this display is refreshed on a timer already; stopRefresh ends that")
            this.stopTimer = keepRefreshing(platform, updater, begin, everyMs, onRepair)
        }
        const refresh = begin()
        const done = await updater.update(async intact => {
            if (intact) await refresh.finish()
        })
        const repaired = done && refresh.foundCorruption
        if (repaired && onRepair) await onRepair()
        return repaired
    }

    /** Ends the timed refreshes that `everyMs` began, if any. */
    stopRefresh(): void {
        if (this.stopTimer) this.stopTimer()
        this.stopTimer = undefined
    }

    /** It is made when first needed, so that an application with no cursor leaves it out. */
    private printer(): Printer {
        if (!this.cursor) this.cursor = new Printer(this.platform, this.frame)
        return this.cursor
    }

    private withLayout(field: Field, call: string, options: LayoutOptions): Field {
        const align = options.align
        if (align === "right") field.indent = 2
        else if (align === "center") field.indent = 1
        else if (align) checkChoice("align", align, "left, center, right")
        field.wrap = !!options.wrap
        if (this.platform.checkOptions) this.platform.checkOptions(call, options)
        return field
    }

    private checkCell(column: number, row: number): void {
        checkInteger("column", column, 0, this.columns - 1)
        checkInteger("row", row, 0, this.rows - 1)
    }
}

function flags(on: boolean | undefined, cursor: boolean | undefined, blink: boolean | undefined): number {
    return (on ? DISPLAY_ON : 0) | (cursor ? CURSOR_ON : 0) | (blink ? BLINK_ON : 0)
}
