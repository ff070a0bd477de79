import assert from "node:assert/strict"
import { emulate, parallelBus, startLcd } from "../../sim/index.js"
import { selfTest } from "../../src/portable.js"
import { diagnose, faultsOf } from "./diagnose.js"

const dataLines = bus => [0, 1, 2, 3, 4, 5, 6, 7].slice(bus.startsWith("8") ? 0 : 4).map(bit => `DB${bit}`)
const pairs = lines => lines.flatMap((line, index) => lines.slice(index + 1).map(other => [line, other]))
const stuck = (line, level) => ({ kind: "stuck", line, level })
const said = findings => faultsOf(findings).map(({ lines, message }) => [lines, message.split(":")[0]])

/** Each fault of a data line, with what should be said of it. */
function dataFaults(bus) {
    return [
        ...dataLines(bus).flatMap(line => [
            [stuck(line, 0), [[line], `${line} is stuck low`]],
            [stuck(line, 1), [[line], `${line} is open or stuck high`]],
            [{ kind: "open", line }, [[line], `${line} is open or stuck high`]],
        ]),
        ...pairs(dataLines(bus)).map(lines => [
            { kind: "short", lines },
            [lines, `${lines.join(" and ")} are shorted together`],
        ]),
    ]
}

describe("the self-test's diagnosis of the wiring", () => {
    for (const [module, bus] of [
        ["16x2", "4bit-rw"],
        ["16x2", "8bit-rw"],
        ["C81D-FTW-LW65", "4bit-rw"],
        ["20x4", "pcf8574"],
    ]) {
        it(`names each stuck, open or shorted data line of a ${module} on ${bus}`, async () => {
            for (const [fault, expected] of dataFaults(bus))
                assert.deepEqual(said((await diagnose(module, { bus }, fault)).findings), [expected])
        })
    }

    for (const bus of ["4bit-rw", "8bit-rw"]) {
        const faultsWith = async (...faults) => (await diagnose("16x2", { bus }, ...faults)).findings

        it(`names a data line that fails while the display is in use, on ${bus}`, async () => {
            for (const [index, [fault, expected]] of dataFaults(bus).entries()) {
                const display = emulate("16x2", { bus })
                const lcd = await startLcd(display.module, display.bus())
                display.inject(fault, index + 1)
                await lcd.show("Grüße aus Köln\nund Zürich 1234")
                assert.deepEqual(said(await selfTest(display.module, display.bus())), [expected])
            }
        })

        it(`names RS when it is stuck or open, on ${bus}`, async () => {
            for (const fault of [stuck("RS", 0), stuck("RS", 1), { kind: "open", line: "RS" }])
                assert.deepEqual(said(await faultsWith(fault)), [[["RS"], "RS is open or stuck"]])
        })

        it(`points to E and R/W, and names no line, when one of them or the power fails, on ${bus}`, async () => {
            const faults = ["E", "RW"].flatMap(line => [
                stuck(line, 0),
                stuck(line, 1),
                { kind: "open", line },
            ])
            for (const fault of [...faults, { kind: "unplugged" }]) {
                const [finding, ...more] = faultsOf(await faultsWith(fault))
                assert.deepEqual([finding.lines, more], [undefined, []])
                assert.match(finding.message, /check the power, E and R\/W|check R\/W and E/)
            }
        })

        it(`finds a fault and names no sound line, when a control line is shorted or two lines fail, on ${bus}`, async () => {
            const lines = [...dataLines(bus), "RS", "RW", "E"]
            const shorts = pairs(lines).filter(pair => !pair[1].startsWith("DB"))
            const cases = [
                ...shorts.map(pair => [pair, [{ kind: "short", lines: pair }]]),
                ...pairs(lines).map((pair, n) => [
                    pair,
                    [stuck(pair[0], n & 1), stuck(pair[1], (n >> 1) & 1)],
                ]),
            ]
            for (const [broken, faults] of cases) {
                const findings = faultsOf(await faultsWith(...faults))
                const sound = findings
                    .flatMap(({ lines = [] }) => lines)
                    .filter(line => !broken.includes(line))
                assert.deepEqual([findings.length > 0, sound], [true, []], JSON.stringify(faults))
            }
        })

        it(`notices any two data lines that are swapped, and names no line, on ${bus}`, async () => {
            for (const [a, b] of pairs([...dataLines(bus).keys()])) {
                const { module, pins } = emulate("16x2", { bus })
                const data = pins.data.with(a, pins.data[b]).with(b, pins.data[a])
                const [finding, ...more] = faultsOf(await selfTest(module, parallelBus({ ...pins, data })))
                assert.deepEqual([finding.lines, more], [undefined, []], `${a} and ${b}`)
                assert.match(finding.message, /order of the data lines/, `${a} and ${b}`)
            }
        })
    }

    it("names two bad lines at once", async () => {
        const { findings } = await diagnose("16x2", { bus: "4bit-rw" }, stuck("DB5", 0), stuck("DB7", 1))
        assert.deepEqual(
            faultsOf(findings).map(finding => finding.lines),
            [["DB5"], ["DB7"]],
        )
    })

    it("does not choose among DB0–DB3 when none of them answers", async () => {
        const open = dataLines("8bit")
            .slice(0, 4)
            .map(line => ({ kind: "open", line }))
        const { findings } = await diagnose("16x2", { bus: "8bit-rw" }, ...open)
        assert.deepEqual(said(findings), [[undefined, "DB0-DB3 never answer"]])
    })

    it("says which half of a 40x4 is dead", async () => {
        const { findings } = await diagnose("40x4", { bus: "4bit-rw" }, { kind: "open", line: "E2" })
        const [fault, ...more] = faultsOf(findings)
        assert.deepEqual([fault.chip, more], [1, []])
        assert.match(fault.message, /^rows 3-4: nothing answers/)
    })
})
