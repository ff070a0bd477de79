// npx tsx bench/espruino.ts
import assert from "node:assert/strict"
import { mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { findModule } from "../sim/catalogue.js"
import { buildForEspruino } from "../sim/espruino/build.js"
import { buildModule, MODULES } from "../sim/espruino/modules.js"
import { readGlass } from "../sim/glass/glass.js"
import { BOOT_FILE, espruinoImage } from "../sim/image/espruino.js"
import { Firmware } from "../sim/runners/rp2040/run.js"
import { Board } from "../sim/wiring/board.js"
import { standardWiring, type BusName } from "../sim/wiring/wiring.js"
import { ESPRUINO_PICO, OSCILLATOR_KHZ, PICO_BOOTROM } from "./run.js"
import { table } from "./table.js"

const STEP_NS = 1e7
const IMPORT = 'import * as charlcd from "devicescript-charlcd"'
const REQUIRE = 'var charlcd = require("charlcd")'
const I2C = "I2C1.setup({ sda: D20, scl: D21, bitrate: 100000 })"
const BUSES = {
    "4bit": "parallelBus({ rs: D2, e: D3, data: [D4, D5, D6, D7] })",
    pcf8574: "pcf8574Bus()",
    mcp23008: "mcp23008Bus()",
    "74hc595": "hc595Bus({ sck: D18, mosi: D19, latch: D17 })",
}
const PAGE = '"Hello, ABCDEFGHIJKLM\\nabcdefghijklmnopqrst\\n01234567890123456789\\nZYXWVUTSRQPONMLKJIHG"'
const OTHER_PAGE =
    '"abcdefghijklmnopqrst\\nABCDEFGHIJKLMNOPQRST\\nZYXWVUTSRQPONMLKJIHG\\n01234567890123456789"'

type Bus = keyof typeof BUSES

/** Runs a program from flash until it prints its figures. They count only if the display says hello. */
async function figures(source: string, size: string, bus: BusName): Promise<number[]> {
    const board = new Board()
    const spec = findModule(size)()
    const panel = board.attach(spec, standardWiring(spec, bus), { oscillatorKHz: OSCILLATOR_KHZ })
    const folder = mkdtempSync(join(tmpdir(), "charlcd-"))
    let printed: string | undefined
    try {
        const [app, image] = [join(folder, "app.ts"), join(folder, "image.uf2")]
        writeFileSync(app, source)
        const files = { [BOOT_FILE]: source.includes(IMPORT) ? (await buildForEspruino(app)).code : source }
        for (const name of Object.keys(MODULES).filter(each => source.includes(`require("${each}")`)))
            Object.assign(files, { [name]: await buildModule(name) })
        writeFileSync(image, espruinoImage(ESPRUINO_PICO as string, files))
        const print = (line: string): void => void (printed ??= line.split("figures ")[1])
        const firmware = new Firmware(image, { board, print }, PICO_BOOTROM)
        while (!printed && !firmware.finished) firmware.runUntil(board.clock.nowNs + STEP_NS)
        assert.ok(printed, `the program stopped: ${firmware.crash}`)
    } finally {
        rmSync(folder, { recursive: true })
    }
    assert.match(readGlass(panel).lines[0], /^Hello/)
    assert.deepEqual(panel.log.kept, [])
    return printed.split(" ").map(Number)
}

/** USB starts only once the program has run, so the figures are printed from a timer. */
const report = (values: string, ms = 100): string => `setTimeout(() => print("figures", ${values}), ${ms})`
const start = (size: string, bus: Bus): string =>
    `var lcd = charlcd.startLcd(charlcd.genericModule("${size}", 3.3), charlcd.${BUSES[bus]})`
const hello = (load: string, bus: Bus): string =>
    `${load}\n${start("16x2", bus)}\nlcd.show("Hello, 21.5\\xb0C\\nDoor open")`

/** A hello program for each way of using the library. */
const WAYS = {
    "A built application": (bus: Bus) => hello(IMPORT, bus),
    'require("charlcd")': (bus: Bus) => hello(REQUIRE, bus),
    "The drop-in": (bus: Bus) =>
        `var lcd = require("charlcd-hd44780").${bus === "4bit" ? "connect(D2, D3, D4, D5, D6, D7)" : "connectI2C(I2C1)"}
        lcd.print("Hello")`,
}

/** All the blocks in use with a display running, the interpreter's own included. */
export async function blocksInUse(way: keyof typeof WAYS, bus: "4bit" | "pcf8574"): Promise<number> {
    const source = `${I2C}\n${WAYS[way](bus)}\n${report("process.memory().usage, typeof lcd.x")}`
    return (await figures(source, "16x2", bus))[0]
}

async function memoryTable(): Promise<string> {
    const rows = [["Espruino, memory blocks in use", "pins", "backpack"]]
    for (const way of Object.keys(WAYS) as (keyof typeof WAYS)[])
        rows.push([way, `${await blocksInUse(way, "4bit")}`, `${await blocksInUse(way, "pcf8574")}`])
    return table(rows)
}

/** A stretch is the longest time between two turns of a 5 ms timer, less those 5. */
async function busTable(): Promise<string> {
    const timed = (size: string, bus: Bus): string => `${IMPORT}
        function time(task) { var before = getTime(); task(); return (getTime() - before) * 1000 }
        var lcd, last, longest = 0
        ${I2C}
        var started = time(() => { ${start(size, bus).slice("var ".length)} })
        lcd.show(${OTHER_PAGE})
        var redraw = time(() => lcd.show(${PAGE}))
        var refresh = time(() => lcd.refresh({ everyMs: 100 }))
        setInterval(() => {
            if (last) longest = Math.max(longest, (getTime() - last) * 1000 - 5)
            last = getTime()
        }, 5)
        ${report("started, redraw, refresh, longest", 1200)}`
    const columns = [
        ["20x4", "pcf8574"],
        ["16x2", "pcf8574"],
        ["20x4", "mcp23008"],
        ["16x2", "74hc595"],
        ["20x4", "74hc595"],
    ] as const
    const results: number[][] = []
    for (const [size, bus] of columns) results.push(await figures(timed(size, bus), size, bus))
    return table([
        ["Espruino, emulated ms", ...columns.map(column => column.join(" "))],
        ...["Start", "Every cell", "A refresh", "A timed refresh's longest stretch"].map((name, row) => [
            name,
            ...results.map(result => result[row].toFixed(0)),
        ]),
    ])
}

/** Memory, and the slow buses, on Espruino's real RP2040 firmware. */
export async function benchEspruino(): Promise<string> {
    if (!ESPRUINO_PICO || !PICO_BOOTROM)
        return "Espruino's memory and buses are skipped: they need ESPRUINO_PICO and PICO_BOOTROM.\n"
    return `${await memoryTable()}\n${await busTable()}`
}

if (process.argv[1] === fileURLToPath(import.meta.url)) process.stdout.write(await benchEspruino())
