import fc from "fast-check"

const GLYPH = "\x10*DNN_@D@@\x10"
const PIECES = [
    ..."abcXYZ019    .\\~[]{}^\t\x01\x7f°äŁóźś€→█▁▂▍♥ガｱ😀\u00a0\u0301\u200d",
    "e\u0301",
    "🇩🇪",
    GLYPH,
    GLYPH,
    "\n",
    "\r\n",
    "\r",
]

/** Calls with texts of every kind, the same at each run. Each runtime has its own lexicon and its own comparison. */
export function variedCalls(count) {
    const text = fc
        .oneof(
            fc.array(fc.constantFrom(...PIECES), { maxLength: 40, size: "max" }),
            fc.array(fc.constantFrom(..."abc 0123.\\~°\n"), { maxLength: 40, size: "max" }),
        )
        .map(pieces => pieces.join(""))
    const layout = fc.constantFrom({}, {}, { align: "center" }, { align: "right" }, { wrap: true })
    const call = fc.oneof(
        fc.tuple(fc.constant("show"), text, layout),
        fc.tuple(fc.constant("writeAt"), fc.nat(14), fc.nat(3), text, layout),
        fc.tuple(fc.constant("print"), text),
    )
    return fc.sample(call, { seed: 11, numRuns: count })
}

/** The source of a program that makes the calls, and prints a line after each. */
export function asProgram(calls) {
    return calls
        .map(([name, ...args]) => `await lcd.${name}(${JSON.stringify(args).slice(1, -1)}); print("done")`)
        .join("\n")
}
