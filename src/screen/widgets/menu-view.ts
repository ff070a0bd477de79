import { findBreak } from "../../lines.js"
import type { Platform } from "../../platform.js"
import { screenField, type Field, type Frame, type Rows } from "../frame.js"
import { valueText, type Item } from "./menu-items.js"

const SPACES = "                                        "
/** Between the end of a scrolling text and its next beginning. */
const GAP = "   "
/** With fewer cells than this left for it, a label and its value take turns. */
const SHORTEST_LABEL = 3

/** A list of items that has been entered. */
export interface Level {
    items: Item[]
    marked: number
    /** The item on the top row. */
    top: number
    /** How each item was last laid out, since measuring is slow. */
    entries: Entry[]
}

/** A label and a value, and the text that they make beside the mark. */
interface Entry {
    label: string
    value: Item["value"]
    text: string
    /** The same while the value is being changed, when that matters more than the label. */
    changingText: string
    /** If `text` is cut: all of it, to scroll through. */
    loop: string
}

/**
 * Lays a menu's rows out: a mark, the label, and the value at the right edge.
 * @devsWhenUsed
 */
export class MenuView {
    private readonly field: Field
    /** The marked row, and how many units of it have scrolled away. */
    private scrolling: Entry | undefined = undefined
    private offset: number = 0

    constructor(
        private readonly frame: Frame,
        private readonly sliceable: Platform["sliceable"],
    ) {
        this.field = screenField(frame.columns)
    }

    /**
     * @param labels Those of the items from `top` on.
     * @param changing The marked row's value is being changed.
     * @param scroll Moves the marked row on by a character, if it is too long.
     */
    async write(
        level: Level,
        top: number,
        labels: string[],
        changing: boolean,
        scroll: boolean,
    ): Promise<Rows> {
        const { items, entries, marked } = level
        const lines: string[] = []
        for (let y = 0; y < labels.length; y++) {
            const item = items[top + y]
            let entry = entries[top + y]
            if (!entry || entry.label !== labels[y] || entry.value !== item.value)
                entry = entries[top + y] = await this.fit(labels[y], item)
            if (top + y !== marked) lines[y] = " " + entry.text
            else if (changing) lines[y] = "*" + entry.changingText
            else lines[y] = ">" + (await this.scrolled(entry, scroll))
        }
        return await this.frame.place(lines.join("\n"), this.field)
    }

    private async scrolled(entry: Entry, scroll: boolean): Promise<string> {
        const frame = this.frame
        const loop = entry.loop
        const goesOn = scroll && loop && entry === this.scrolling
        this.scrolling = entry
        if (goesOn)
            this.offset = (this.offset + (await frame.firstCharacter(loop.slice(this.offset)))) % loop.length
        else this.offset = 0
        return this.offset ? loop.slice(this.offset) + loop : entry.text
    }

    /** The value comes first, and the label is cut to what is left. */
    private async fit(label: string, item: Item): Promise<Entry> {
        const frame = this.frame
        const room = frame.columns - 1
        let name = label
        let value = valueText(item)
        if (this.sliceable) {
            name = this.sliceable(name)
            value = this.sliceable(value)
        }
        name = name.slice(0, findBreak(name, 0))
        const spare = room - (await frame.widthOf(value, room))
        const nameRoom = value ? spare - 1 : room
        const takeTurns = nameRoom < SHORTEST_LABEL && nameRoom < name.length
        let shown = takeTurns ? "" : name
        let cells = await frame.widthOf(shown, room + 1)
        if (cells > nameRoom && shown) {
            shown = name.slice(0, await frame.measure(name, nameRoom))
            cells = await frame.widthOf(shown, room)
        }
        const changingText = shown + SPACES.slice(0, spare - cells) + value
        const loop = shown === name ? "" : name + (value && " " + value) + GAP
        return { label, value: item.value, text: takeTurns ? name : changingText, changingText, loop }
    }
}
