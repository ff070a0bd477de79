/** Runs an application on a thread of its own, so that the host can hold it anywhere, even in an endless loop. */
import { isUtf8 } from "node:buffer"
import { format } from "node:util"
import { createContext, runInContext } from "node:vm"
import { parentPort, receiveMessageOnPort, workerData, type MessagePort } from "node:worker_threads"
import { seededRandom } from "../../random.js"
import type { Reply } from "../protocol.js"
import { bytesOf, hardware, type Data } from "./hardware.js"
import { Link } from "./link.js"
import { pinGlobals, type PinFunctions } from "./pins.js"
import { TURN, type WorkerData } from "./scripts.js"
import { Timers } from "./timers.js"
import { Watches } from "./watches.js"

/** Computing is free, which is the hardest case. But loops that hold the clock back are charged for their turns. */
const FREE_TURNS = 10_000
const TURNS_PER_REQUEST = 100
const HELD_BACK_NS = 1e6
const TURN_NS = 10_000

const { main, modules, builtInPins, replied } = workerData as WorkerData
const port = parentPort as MessagePort

const link = new Link(request => {
    Atomics.store(replied, 0, 0)
    port.postMessage(JSON.stringify(request))
    // The host's notice of the last reply may come only now.
    while (!Atomics.load(replied, 0)) Atomics.wait(replied, 0, 0)
    return receiveMessageOnPort(port)?.message as Reply
})

let turns = 0
let since = { nowNs: 0, requests: 0 }
function turn(): void {
    if (++turns + (link.requests - since.requests) * TURNS_PER_REQUEST < FREE_TURNS) return
    if (link.nowNs - since.nowNs < HELD_BACK_NS) link.advanceTo(link.nowNs + FREE_TURNS * TURN_NS)
    turns = 0
    since = { nowNs: link.nowNs, requests: link.requests }
}

/** Strings hold bytes here, as on an ESP32. */
function readable(text: string): string {
    const bytes = Buffer.from(text, "latin1")
    return isUtf8(bytes) ? bytes.toString() : text
}

function print(...values: unknown[]): void {
    link.ask("print", readable(values.map(value => format(value)).join(" ")))
}

const loaded = new Map<string, { exports: object }>()
function requireModule(name: string): object {
    if (!Object.hasOwn(modules, name)) {
        throw new Error(
            `Module ${name} not found: put ${name}.js beside the application, or in modules/ there`,
        )
    }
    const module = loaded.get(name) ?? { exports: {} }
    if (!loaded.has(name)) {
        loaded.set(name, module)
        const { code, file } = modules[name]
        const wrapped = `(function (exports, module) {\n${code}\n})`
        runInContext(wrapped, context, { filename: file, lineOffset: -1 })(module.exports, module)
    }
    return module.exports
}

const board = hardware(link)
const timers = new Timers(link)
const watches = new Watches(timers, board as PinFunctions)
const onInit: (() => void)[] = []
const context = createContext(
    {
        ...board,
        ...pinGlobals(board as PinFunctions),
        ...watches.globals(),
        ...timers.globals(),
        print,
        console: { log: print, info: print, warn: print, error: print, debug: print },
        require: requireModule,
        E: {
            toUint8Array: (...data: Data[]) => new GuestBytes(bytesOf(data)),
            toString: (...data: Data[]) => Buffer.from(bytesOf(data)).toString("latin1"),
            mapInPlace: (from: Uint8Array, to: Int32Array, table: Int32Array, bits = 8) =>
                from.forEach((byte, at) => {
                    for (let shift = 8 - bits, out = (at * 8) / bits; shift >= 0; shift -= bits)
                        to[out++] = table[(byte >> shift) & ((1 << bits) - 1)]
                }),
            sum: (values: Data) => bytesOf([values]).reduce((sum, value) => sum + value, 0),
            convolve: (values: Data, weights: Uint8Array, offset: number) =>
                bytesOf([values]).reduce(
                    (sum, value, i) => sum + value * weights[(i + offset) % weights.length],
                    0,
                ),
            getTemperature: () => link.ask("readTemperature"),
            on: (event: string, listener: () => void) => void (event === "init" && onInit.push(listener)),
        },
    },
    { microtaskMode: "afterEvaluate" },
)
// A variable is found far faster than a property of the context.
runInContext(`var global = this; let ${TURN}; turn => { ${TURN} = turn }`, context)(turn)
const GuestBytes: Uint8ArrayConstructor = runInContext("Uint8Array", context)
// Espruino's takes a string as its codes, and drops what would pass the end.
GuestBytes.prototype.set = function (this: Uint8Array, values: ArrayLike<number>, at = 0) {
    bytesOf(values).forEach((byte, index) => (this[at + index] = byte))
}
// As on a board whose clock nobody has set, the date begins in 1970.
runInContext(
    `(random, now) => {
        Math.random = random
        Date.now = now
        Date = new Proxy(Date, { construct: (Date, given) => new Date(...(given.length ? given : [now()])) })
    }`,
    context,
)(seededRandom(), () => link.getTime() * 1000)
Error.stackTraceLimit = 30
runInContext("Error.stackTraceLimit = 30", context)

/** Waits for the next edge or timer, and runs its handlers. Returns false if nothing can happen any more. */
function runNext(): boolean {
    const edge = link.edges.shift()
    if (edge) watches.receive(edge)
    else if (timers.runNext()) return true
    else if (watches.any) link.sleepUntil(Infinity)
    else return false
    return true
}

try {
    // A board's own buttons and LEDs are set up before any program runs.
    for (const name of builtInPins)
        context.pinMode(context[name], name.startsWith("BTN") ? "input_pulldown" : "output")
    runInContext(main.code, context, { filename: main.file, displayErrors: false })
    // As at power-up, once the program has been saved.
    for (const listener of [...onInit, context.onInit]) listener?.()
    // Each evaluation ends by settling the application's promises.
    do runInContext("", context)
    while (runNext())
    link.advanceTo(link.pulsesEndNs())
    link.ask("end", null)
} catch (error) {
    link.ask("end", readable((error as Error | undefined)?.stack ?? `Uncaught ${String(error)}`))
}
