import { checkInteger, fail } from "../../check.js"
import type { Rows } from "../frame.js"
import type { Lcd } from "../lcd.js"
import { checkItems, stepped, type Item, type MenuItem } from "./menu-items.js"
import { MenuView, type Level } from "./menu-view.js"

export interface MenuOptions {
    /** Called for `back` at the top level, which then also has a Back row. The menu leaves the screen to it. */
    onExit?: () => void | Promise<void>
    /** The mark and numbers go round at their ends, so that two buttons can reach everything. */
    wrapAround?: boolean
}

/**
 * A menu on the whole screen. Each call draws it, and resolves once that is sent.
 * @devsWhenUsed
 */
export class Menu {
    private readonly levels: Level[] = []
    private readonly backItem: Item = { label: "Back", hint: "←" }
    private readonly view: MenuView
    /** While the marked item is being changed, the value that it had. */
    private before: Item["value"] = undefined
    /** Counts the calls of `close`, so that one during a callback can be noticed. */
    private closings: number = 0

    /** @internal */
    constructor(
        private readonly lcd: Lcd,
        items: Item[],
        private readonly options: MenuOptions,
    ) {
        this.view = new MenuView(lcd.frame, lcd.controller.bus.platform.sliceable)
        this.open(items, !!options.onExit)
    }

    /** Shows the menu. Call it again to bring live labels up to date, and to scroll a marked label that is too long. */
    async draw(): Promise<void> {
        await this.show(this.closings, true)
    }

    /** Moves the mark up, or raises the value that is being changed. */
    async up(): Promise<void> {
        await this.turn(this.before === undefined ? -1 : 1)
    }

    async down(): Promise<void> {
        await this.turn(this.before === undefined ? 1 : -1)
    }

    /** For an encoder: steps above 0 move the mark down, or raise the value that is being changed. */
    async turn(steps: number): Promise<void> {
        if (steps !== (steps | 0)) checkInteger("steps", steps, -1e6, 1e6)
        const closings = this.closings
        const level = this.levels[this.levels.length - 1]
        if (this.before !== undefined) {
            const item = level.items[level.marked]
            await this.change(item, stepped(item, steps, !!this.options.wrapAround))
        } else {
            const count = level.items.length
            const marked = level.marked + steps
            level.marked = this.options.wrapAround
                ? ((marked % count) + count) % count
                : Math.max(0, Math.min(count - 1, marked))
        }
        await this.show(closings, false)
    }

    /** Opens a submenu, runs an action, flips a switch, or begins or ends the change of a value. */
    async enter(): Promise<void> {
        const closings = this.closings
        const level = this.levels[this.levels.length - 1]
        const item = level.items[level.marked]
        if (item === this.backItem) return await this.back()
        if (this.before !== undefined) this.before = undefined
        else if (item.items) this.open(item.items, true)
        else if (typeof item.value === "boolean") await this.change(item, !item.value)
        else if (item.value !== undefined) this.before = item.value
        else if (item.onSelect) await item.onSelect()
        await this.show(closings, false)
    }

    /** Undoes the change that is under way, or leaves a submenu or the menu. */
    async back(): Promise<void> {
        const { levels, before, closings } = this
        const level = levels[levels.length - 1]
        const onExit = this.options.onExit
        if (before !== undefined) {
            this.before = undefined
            await this.change(level.items[level.marked], before)
        } else if (levels.length > 1) {
            levels.pop()
        } else if (onExit) {
            this.close()
            return await onExit()
        }
        await this.show(closings, false)
    }

    /** Goes back to the first item without drawing, also from a callback, so that the application can use the screen. */
    close(): void {
        while (this.levels.length > 1) this.levels.pop()
        this.levels[0].marked = 0
        this.before = undefined
        this.closings++
    }

    private open(items: Item[], withBack: boolean): void {
        const all = items.slice()
        if (withBack) all.push(this.backItem)
        this.levels.push({ items: all, marked: 0, top: 0, entries: [] })
    }

    private async change(item: Item, value: Item["value"]): Promise<void> {
        if (value === item.value) return
        item.value = value
        if (item.onChange) await item.onChange(value)
    }

    private async show(closings: number, scroll: boolean): Promise<void> {
        if (closings !== this.closings) return
        const { view, lcd } = this
        const level = this.levels[this.levels.length - 1]
        const { items, marked } = level
        const changing = this.before !== undefined
        const top = (level.top = Math.max(Math.min(level.top, marked), marked - lcd.rows + 1))
        // The application's functions are called before the turn on the bus, which their errors must not spoil.
        const labels: string[] = []
        for (let y = 0; y < lcd.rows && top + y < items.length; y++) {
            const label = items[top + y].label
            labels[y] = typeof label === "string" ? label : label()
            if (typeof labels[y] !== "string") fail("a live label", "a string", labels[y])
        }
        await lcd.updater.update(
            async (): Promise<Rows> => await view.write(level, top, labels, changing, scroll),
        )
    }
}

/** Makes a menu. `draw` shows it, and `up`, `down`, `turn`, `enter` and `back` work it. */
export function menu(lcd: Lcd, items: MenuItem[], options: MenuOptions = {}): Menu {
    if (!lcd?.updater) fail("the display", "the result of startLcd", typeof lcd)
    const platform = lcd.controller.bus.platform
    if (platform.checkOptions) platform.checkOptions("menu", options)
    checkItems(items as Item[])
    return new Menu(lcd, items as Item[], options)
}
