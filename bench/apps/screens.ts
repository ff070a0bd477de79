// The workload: kinds of screen that people draw. It runs on both runtimes, and on Node to check the glass against.
import { bigDigits, glyph, horizontalBar, marquee, menu, sparkline, type Lcd } from "../../src/portable.js"

/** Draws frame number `n`. The frames of a screen repeat after CYCLE. */
export type Update = (n: number) => Promise<void>

export interface Screen {
    name: string
    /** Sets the scene, which is not timed. */
    open(lcd: Lcd): Promise<Update>
}

export const CYCLE = 10
/** How many cycles of a screen are drawn. The first only warms it up. DeviceScript's must span several collections. */
export const DEVICESCRIPT_CYCLES = 5
export const ESPRUINO_CYCLES = 2

/** Each cell of one differs from that of the other. */
export function pages(rows: number): string[] {
    if (rows === 2) return ["Boiler 64.5C  ON\nFlow 12.8 l/min ", "Tuesday 14 09:41\nWake-up at 06:30"]
    return [
        "Boiler 64.5C  ON  ok\nFlow 12.8 l/min  low\nReturn 41.0C pump 2 \nService in 112 days.",
        "Tuesday 14 09:41:07 \nWake-up at 06:30:00 \nSunrise 05:32, clear\nHigh 21C, low 9C dry",
    ]
}

function lowerRows(lcd: Lcd): string {
    return lcd.rows > 2 ? "\nReturn 41.0C pump 2\nService in 112 days" : ""
}

/** A screen whose texts are made beforehand, so that only `show` is timed. */
function texts(name: string, text: (n: number) => string, align?: "center"): Screen {
    return {
        name,
        open: async lcd => {
            const frames: string[] = []
            const options = align ? { align } : undefined
            for (let n = 0; n < CYCLE; n++) frames.push(text(n) + lowerRows(lcd))
            return async n => await lcd.show(frames[n], options)
        },
    }
}

/** Turns an encoder to and fro. */
function menuScreen(name: string, changing: boolean, steps: number): Screen {
    return {
        name,
        open: async lcd => {
            const settings = menu(lcd, [
                { label: "Target", value: 21, min: 5, max: 30, step: 0.5, unit: "°C" },
                { label: "Mode", value: "Heat", choices: ["Heat", "Eco"] },
                { label: "Light", value: true },
                { label: "Delay", value: 5, min: 0, max: 60, unit: "s" },
                { label: "Sound", value: false },
                { label: "Reset" },
            ])
            if (changing) await settings.enter()
            let turns = 0
            // A number goes on to values that it has not had.
            return async n =>
                await settings.turn(changing ? (turns++ % 36 < 18 ? 1 : -1) : n & 1 ? -steps : steps)
        },
    }
}

/** The one screen that a driver with no diff and no Unicode is timed on. */
export function redraw(): Screen {
    return {
        name: "Every cell, ASCII",
        open: async lcd => {
            const both = pages(lcd.rows)
            return async n => await lcd.show(both[n & 1])
        },
    }
}

export function screens(): Screen[] {
    const drop = glyph(["..#..", "..#..", ".#.#.", ".#.#.", "#...#", "#...#", ".###."], "*")
    // The first two have eight drawn letters between them. The others have ten, so two are loaded at each turn.
    const towns = ["Łódź, środa 21°C\nDeszcz, wiatr", "Plzeň, čtvrtek\nSlunečno, mírný"]
    const moreTowns = ["Łódź, środa 21°C\nWilgotność 40%", "Plzeň, čtvrtek\nDéšť, 12°C"]
    return [
        redraw(),
        texts("One digit", n => `Boiler 64.${n} C ON\nFlow 12.8 l/min`),
        texts("Three digits", n => `Speed ${n}${(n + 3) % 10}${(n + 7) % 10} rpm\nFlow 12.8 l/min`),
        texts("One digit beside an icon and a °", n => `${drop} 21.${n}°C  40%\nFlow 12.8 l/min`),
        texts("One digit, centred", n => `Boiler 64.${n} C\nHeating`, "center"),
        {
            name: "A right-aligned field by writeAt",
            open: async lcd => {
                const values = "0123456789".split("").map(digit => `21.${digit}`)
                await lcd.show("Boiler\nFlow 12.8 l/min" + lowerRows(lcd))
                return async n => await lcd.writeAt(10, 0, values[n], { width: 6, align: "right" })
            },
        },
        {
            name: "A percentage and a 16-cell bar, one dot on",
            open: async lcd => async n =>
                await lcd.show(`Charging ${50 + n}%\n${horizontalBar((40 + n) / 80, 16)}`),
        },
        {
            name: "bigDigits, the next minute",
            open: async lcd => async n => await lcd.show(bigDigits(`12:3${n}`)),
        },
        {
            name: "A 16-value sparkline, moved by one",
            open: async lcd => {
                const wave = [3, 5, 8, 12, 17, 20, 15, 10, 6, 1]
                const values = wave.slice()
                for (let i = 0; i < 16; i++) values.push(values[i])
                return async n => await lcd.show(`Wind, last 16 h\n${sparkline(values.slice(n, n + 16))}`)
            },
        },
        texts("One digit among drawn letters", n => `Łódź, środa 2${n}°C\nWilgotność 40%`),
        texts("A page with other drawn letters", n => towns[n & 1]),
        texts("The same, with two slots to load", n => moreTowns[n & 1]),
        {
            name: "A marquee step",
            open: async lcd => {
                await lcd.show("Now playing")
                return marquee(lcd, "Dvořák: Symphony No. 9, Largo", { row: 1 })
            },
        },
        texts("The same frame again, with an icon", () => `${drop} 21.5°C  40%\nFlow 12.8 l/min`),
        menuScreen("A menu's mark, moved", false, 1),
        menuScreen("A menu's mark, moved so that it scrolls", false, 5),
        menuScreen("A menu's number, changed", true, 1),
    ]
}

/** Holds a marker pin high during the start, and then during each update. */
export async function play(
    start: () => Promise<Lcd>,
    list: Screen[],
    cycles: number,
    mark: (level: number) => void,
    high: number,
    low: number,
): Promise<void> {
    mark(high)
    const lcd = await start()
    mark(low)
    for (const screen of list) {
        const update = await screen.open(lcd)
        for (let frame = 0; frame < cycles * CYCLE; frame++) {
            const n = frame % CYCLE
            mark(high)
            await update(n)
            mark(low)
        }
    }
}
