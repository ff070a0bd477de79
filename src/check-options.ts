/** The checks of options that DeviceScript's compiler makes by itself, for runtimes that take plain JavaScript. */
import { fail } from "./check.js"

declare const console: { log(text: string): void; warn?(text: string): void }

type Options = Record<string, unknown>

/** The options of the calls that draw, and their types. */
const SHOW = { align: "string", wrap: "boolean" }
const WRITE_AT = { align: "string", wrap: "boolean", width: "number" }

/** Those of the other calls, which are not worth keeping in memory. `startLcd`'s tables are checked on the way. */
function typesOf(call: string, options: unknown): Record<string, string> {
    if (call === "setDisplay") return { on: "boolean", cursor: "boolean", blink: "boolean" }
    if (call === "refresh") return { everyMs: "number", onRepair: "function" }
    if (call === "menu") return { onExit: "function", wrapAround: "boolean" }
    checkTables(options as Options)
    return {
        charset: "string",
        fonts: "object",
        font: "string",
        oscillatorKHz: "number",
        backlight: "function",
        contrast: "function",
        backlightOn: "boolean",
        clear: "boolean",
        onError: "function",
    }
}

/** A loop would otherwise print the same line for ever. */
let lastWarning = ""

function warn(call: string, problem: string): void {
    const warning = "charlcd warning: " + call + problem
    if (warning === lastWarning) return
    lastWarning = warning
    if (console.warn) console.warn(warning)
    else console.log(warning)
}

function explain(call: string, name: string, value: unknown, types: Record<string, string>): void {
    if (typeof types[name] !== "string")
        warn(call, " has no option " + name + "; it has " + Object.keys(types).join(", "))
    else if (value !== undefined)
        warn(call, "'s option " + name + " must be of type " + types[name] + ", not " + typeof value)
}

/** Charsets and fonts are strings, so untyped code can pass a name for one. A name has no entries. */
function isTable(value: unknown): boolean {
    return typeof value === "string" && (value.length === 1 || value.indexOf(":") > 0)
}

export function checkCharset(charset: unknown): void {
    if (charset !== undefined && !isTable(charset))
        fail("charset", "an export such as HD44780_A02, or made by customCharset", charset)
}

function checkTables({ charset, fonts }: Options): void {
    checkCharset(charset)
    if (fonts !== undefined && !(Array.isArray(fonts) && fonts.every(isTable)))
        throw new Error("fonts must be an array of the exports GREEK and CYRILLIC")
}

/** `Platform.checkOptions`. What is unknown or of the wrong type only gets a warning, as the program may be working. */
export function checkOptions(call: string, options: unknown): void {
    if (typeof options !== "object") return warn(call, "'s options must be an object, not " + options)
    const types: Record<string, string> =
        call === "writeAt" ? WRITE_AT : call === "show" ? SHOW : typesOf(call, options)
    for (const name in options)
        if (typeof (options as Options)[name] !== types[name])
            explain(call, name, (options as Options)[name], types)
}
