import { closeSync, openSync, writeSync } from "node:fs"
import type { Panel } from "../chip/panel.js"
import { CSB, E2, RESET, signalNames, SIGNALS } from "../chip/signals.js"

const FLUSH_LENGTH = 1 << 16

/** Records a module's pins to a file as they change. The returned function ends the recording. */
export function recordVcd(panel: Panel, file: string): (endNs: number) => void {
    const names = signalNames(~(E2 | CSB | RESET) | panel.wired)
    const identifier = (index: number): string => String.fromCharCode(0x41 + index)
    const changes = (mask: number, levels: number): string =>
        names
            .map((name, i) =>
                mask & SIGNALS[name] ? `${levels & SIGNALS[name] ? 1 : 0}${identifier(i)}\n` : "",
            )
            .join("")

    const descriptor = openSync(file, "w")
    let last = panel.probed()
    let lastNs = 0
    let text = [
        "$timescale 1 ns $end",
        "$scope module lcd $end",
        ...names.map((name, index) => `$var wire 1 ${identifier(index)} ${name} $end`),
        "$upscope $end",
        "$enddefinitions $end",
        `#0\n$dumpvars\n${changes(~0, last)}$end\n`,
    ].join("\n")
    const advance = (atNs: number): void => {
        if (Math.round(atNs) > lastNs) text += `#${(lastNs = Math.round(atNs))}\n`
    }
    const stop = panel.onEdge((atNs, levels) => {
        advance(atNs)
        text += changes(levels ^ last, levels)
        last = levels
        if (text.length < FLUSH_LENGTH) return
        writeSync(descriptor, text)
        text = ""
    })
    return endNs => {
        stop()
        advance(endNs)
        writeSync(descriptor, text)
        closeSync(descriptor)
    }
}
