/** @import { Interval, WaveformView } from "../view.js" */
import { byId, element, patch, setText } from "./dom.js"

const LEFT = 46
const LANE = 24
const HIGH = 14
const AXIS = 26
/** Wide enough to show a pulse of E beside the shortest intervals. */
const NARROWEST_NS = 200

/** @param {number} ns */
function offset(ns) {
    const size = Math.abs(ns)
    const [scale, unit] =
        size >= 1e9 ? [1e9, "s"] : size >= 1e6 ? [1e6, "ms"] : size >= 1e3 ? [1e3, "µs"] : [1, "ns"]
    return ns ? `${ns > 0 ? "+" : "−"}${Number((size / scale).toFixed(3))} ${unit}` : "0"
}

/**
 * The time that is of interest: a violation's intervals, or else the last two pulses of E.
 * @param {WaveformView} waveform
 * @param {number} atNs
 */
function focus({ measured, required, timesNs, levels, signals }, atNs) {
    if (measured && required) {
        return [Math.min(measured.fromNs, required.fromNs), Math.max(measured.toNs, required.toNs)]
    }
    const enables = signals.reduce((mask, signal) => mask | (signal.name[0] === "E" ? signal.mask : 0), 0)
    const rises = timesNs.filter((ns, index) => ns <= atNs && levels[index] & ~levels[index - 1] & enables)
    const [first = atNs, second = first] = rises.slice(-2)
    const isOneByte = second - first < 20 * (atNs - second)
    return [isOneByte ? first : second, atNs]
}

/**
 * @param {WaveformView | undefined} waveform
 * @param {number} atNs
 * @param {number} zoom
 */
export function drawWaveform(waveform, atNs, zoom) {
    byId("scope").hidden = !waveform
    if (!waveform) return
    const { signals, timesNs, levels, caption, measured, required } = waveform
    const svg = byId("waveform")
    const right = svg.clientWidth
    const top = measured ? 64 : 10
    const bottom = top + signals.length * LANE
    const [fromNs, toNs] = focus(waveform, atNs)
    const spanNs = (2.2 * Math.max(toNs - fromNs, NARROWEST_NS)) / zoom
    const startNs = atNs + ((fromNs + toNs) / 2 - atNs) / Math.max(1, zoom) - spanNs / 2
    const x = (/** @type {number} */ ns) =>
        LEFT + (right - LEFT) * Math.min(1, Math.max(0, (ns - startNs) / spanNs))
    const [knownFrom, knownTo] = [x(waveform.fromNs), x(waveform.toNs ?? Infinity)]

    const lanes = signals.flatMap(({ name, mask }, lane) => {
        const low = top + lane * LANE + HIGH + 4
        const y = (/** @type {number} */ index) => (levels[index] & mask ? low - HIGH : low)
        const first = Math.max(
            0,
            timesNs.findLastIndex(ns => ns <= startNs),
        )
        const edges = timesNs.map((ns, index) =>
            index > first && x(ns) < right ? `H${x(ns)}V${y(index)}` : "",
        )
        const d = `M${knownFrom} ${y(first)}${edges.join("")}H${knownTo}`
        return [
            element("text", { x: 0, y: low - 3 }, name),
            element("path", { class: "level", d: `${d}V${low}H${knownFrom}z` }),
            element("path", { class: "trace", "data-signal": name, d }),
        ]
    })

    const decade = 10 ** Math.floor(Math.log10(spanNs / 4))
    const tickNs =
        [1, 2, 5, 10].map(factor => factor * decade).find(ns => (ns / spanNs) * right > 80) ?? spanNs
    const ticks = []
    for (let n = Math.ceil((startNs - atNs) / tickNs); x(atNs + n * tickNs) < right - 30; n++) {
        const at = x(atNs + n * tickNs)
        ticks.push(
            element("path", { class: n ? "grid" : "now", d: `M${at} ${top - 4}V${bottom + 4}` }),
            element("text", { class: "middle", x: at, y: bottom + 19 }, offset(n * tickNs)),
        )
    }

    /** @type {(interval: Interval | undefined, kind: string, y: number) => Element[]} */
    const bracket = (interval, kind, y) => {
        if (!interval) return []
        const [from, to] = [x(interval.fromNs), x(interval.toNs)]
        const band = element("rect", { x: from, y, width: to - from, height: bottom - y })
        const line = element("path", { d: `M${from} ${y - 4}v8m0 -4H${to}m0 -4v8` })
        const label = element("text", { class: "middle", x: (from + to) / 2, y: y - 8 }, interval.label)
        return [element("g", { class: kind }, band, line, label)]
    }
    const unknown = [
        [LEFT, knownFrom],
        [knownTo, right],
    ]
        .filter(([from, to]) => to - from > 70)
        .map(([from, to]) =>
            element("text", { class: "middle", x: (from + to) / 2, y: (top + bottom) / 2 }, "not kept"),
        )

    const serial = !signals.some(signal => signal.name === "E")
    setText("message", [caption, serial && "The serial lines are not recorded."].filter(Boolean).join(" "))
    svg.setAttribute("height", `${bottom + AXIS}`)
    patch(svg, [
        ...bracket(required, "required", 26),
        ...bracket(measured, "measured", 52),
        ...ticks,
        ...lanes,
        ...unknown,
    ])
}
