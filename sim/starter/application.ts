import type { LcdModule } from "../../src/controller/module.js"
import { hasTwoChips, PARTS } from "../catalogue.js"
import type { BoardFile } from "./boards.js"

export const RUNTIMES = ["devicescript", "espruino"] as const

/** What a starter project is for. */
export interface Choice {
    board: BoardFile
    module: LcdModule
    runtime: (typeof RUNTIMES)[number]
}

/** For each of the module's signals that the starter drives, the board's name for its pin. */
export function starterPins({ board, module }: Choice): Record<string, string> {
    // A board with no pin for a 40x4's second enable lends it that of R/W, which the starter grounds.
    const E2 = "LCD_E2" in board.pins ? "LCD_E2" : "LCD_RW"
    return {
        ...{ RS: "LCD_RS", E: "LCD_E", ...(hasTwoChips(module()) && { E2 }) },
        ...{ DB4: "LCD_D4", DB5: "LCD_D5", DB6: "LCD_D6", DB7: "LCD_D7" },
    }
}

/** The export that makes a module, and the expression that uses it. */
function moduleSource(module: LcdModule): [name: string, expression: string] {
    if (PARTS.includes(module)) return [module.name, module.name]
    const { chip, name } = module()
    const maker = chip === "ST7036" ? "st7036Module" : "genericModule"
    return [maker, `${maker}("${name.replace("ST7036-", "")}")`]
}

/** The starter's src/main.ts. */
export function applicationSource(choice: Choice): string {
    const { board, module, runtime } = choice
    const names = starterPins(choice)
    const pin = (signal: string): string =>
        runtime === "espruino" ? `D${board.pins[names[signal]]}` : `pins.${names[signal]}`
    const [name, expression] = moduleSource(module)
    return [
        ...(runtime === "espruino" ? [] : [`import { pins } from "@dsboard/${board.id}"`]),
        `import { ${name}, parallelBus, startLcd } from "devicescript-charlcd"`,
        "",
        "const lcd = await startLcd(",
        `    ${expression},`,
        "    parallelBus({",
        `        rs: ${pin("RS")},`,
        `        e: ${pin("E")},`,
        ...(names.E2 ? [`        e2: ${pin("E2")},`] : []),
        `        data: [${["DB4", "DB5", "DB6", "DB7"].map(pin).join(", ")}],`,
        "    }),",
        ")",
        "",
        `await lcd.show("${module().rows > 1 ? "Hello!\\n21.5°C" : "Hello!"}")`,
        "",
    ].join("\n")
}
