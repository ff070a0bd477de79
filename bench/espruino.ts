import { execFileSync, spawnSync } from "node:child_process"
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join, resolve } from "node:path"
import { fileURLToPath } from "node:url"
import { buildForEspruino } from "../sim/espruino/build.js"
import { PACKAGE_ROOT } from "../sim/package-root.js"

const ROUNDS = 10
const CELLS = 32

/** Two screens that differ in every cell, and two that differ in one. */
const REDRAW = ["ABCDEFGHIJKLMNOP\nQRSTUVWXYZ012345", "abcdefghijklmnop\nqrstuvwxyz6789+-"]
const ONE_DIGIT = ["Temp    21.5 C  \nHumidity  40 %  ", "Temp    21.6 C  \nHumidity  40 %  "]

/** Two I2C ports that read zeros. One writes natively, to nowhere; the other counts bytes, addresses included. */
const PORTS = `function zeros(address, count) { return new Uint8Array(count) }
    var sent = 0, nowhere = { readFrom: zeros, writeTo: I2C1.writeTo.bind(I2C1) },
        counter = { readFrom: zeros, writeTo: function (address, bytes) { sent += bytes.length + 1 } };`

/** A program that leaves `draw` in the globals, and what to pass to that for a text. */
interface Driver {
    code: string
    argument(text: string): string
}

async function thisDriver(folder: string, bus: string): Promise<Driver> {
    const file = join(folder, "app.ts")
    writeFileSync(
        file,
        `import { SSC2F16DLNW_S, parallelBus, pcf8574Bus, startLcd } from "devicescript-charlcd"
        const lcd = await startLcd(SSC2F16DLNW_S, ${bus})
        register(text => lcd.show(text))`,
    )
    return { code: (await buildForEspruino(file)).code, argument: text => JSON.stringify(text) }
}

function stockDriver(file: string, connect: string): Driver {
    return {
        code: `(function () {
            var exports = {};
            (function () { ${readFileSync(file, "utf8").replace(/\/\*[^]*?\*\//g, "")} })();
            var lcd = exports.${connect};
            register(function (a, b) { lcd.setCursor(0, 0); lcd.print(a); lcd.setCursor(0, 1); lcd.print(b) })
        })()`,
        argument: text => JSON.stringify(text.split("\n")).slice(1, -1),
    }
}

class Interpreter {
    constructor(
        private readonly binary: string,
        private readonly folder: string,
    ) {}

    /** The instructions of one update. Callgrind counts from the call of `Math.clip` to that of `Math.sin`. */
    instructions(driver: Driver, texts: string[]): number {
        const updates = texts.map(text => `draw(${driver.argument(text)});`).join("")
        const script = this.script(
            driver,
            "nowhere",
            `${updates} Math.clip(0, 0, 0); ${updates.repeat(ROUNDS / 2)} Math.sin(0)`,
        )
        const out = join(this.folder, "callgrind.out")
        const marks = ["--zero-before=jswrap_math_clip", "--dump-before=jswrap_math_sin"]
        this.run("valgrind", [
            "--tool=callgrind",
            `--callgrind-out-file=${out}`,
            ...marks,
            this.binary,
            script,
        ])
        return Number(/^summary: (\d+)/m.exec(readFileSync(out + ".1", "utf8"))?.[1]) / ROUNDS
    }

    /** What an expression comes to after a redraw. */
    value(driver: Driver, expression: string): number {
        const [first, second] = REDRAW.map(text => `draw(${driver.argument(text)});`)
        const script = this.script(
            driver,
            "counter",
            `${first} sent = 0; ${second} print("value", ${expression})`,
        )
        return Number(/value (\S+)/.exec(this.run(this.binary, [script]))?.[1])
    }

    private script(driver: Driver, port: string, rest: string): string {
        const file = join(this.folder, "script.js")
        const start = `${PORTS} var port = ${port}, draw; function register(f) { draw = f } var before = process.memory().usage;`
        writeFileSync(file, `${start}\n${driver.code};\n${rest}\n`)
        return file
    }

    private run(command: string, args: string[]): string {
        return execFileSync(command, args, {
            cwd: this.folder,
            encoding: "utf8",
            stdio: ["ignore", "pipe", "pipe"],
        })
    }
}

function row(label: string, ours: number, stock?: number): string {
    const cells = [ours, stock].map(
        value => value?.toLocaleString("en", { maximumFractionDigits: value > 99 ? 0 : 2 }) ?? "",
    )
    return (
        label.padEnd(44) +
        [...cells, stock ? (ours / stock).toFixed(2) : ""].map(cell => cell.padStart(12)).join("")
    )
}

async function measure(binary: string, stockFile: string | undefined, folder: string): Promise<string[]> {
    const interpreter = new Interpreter(binary, folder)
    const onPins = [
        await thisDriver(folder, "parallelBus({ rs: D2, e: D3, data: [D4, D5, D6, D7] })"),
        ...(stockFile ? [stockDriver(stockFile, "connect(D2, D3, D4, D5, D6, D7)")] : []),
    ]
    const onI2c = [
        await thisDriver(folder, "pcf8574Bus({ i2c: port, address: 0x27, kHz: 100 })"),
        ...(stockFile ? [stockDriver(stockFile, "connectI2C(port)")] : []),
    ]
    const compare = (label: string, [ours, stock]: Driver[], figure: (driver: Driver) => number): string =>
        row(label, figure(ours), stock && figure(stock))
    const counting = !spawnSync("valgrind", ["--version"]).error
    return [
        ...(counting
            ? [
                  compare("Full 16x2 redraw, instructions", onPins, each =>
                      interpreter.instructions(each, REDRAW),
                  ),
                  compare("One digit changed, instructions", onPins, each =>
                      interpreter.instructions(each, ONE_DIGIT),
                  ),
                  compare("Full redraw over I2C, instructions", onI2c, each =>
                      interpreter.instructions(each, REDRAW),
                  ),
              ]
            : ["Instruction counts skipped: valgrind is not installed."]),
        compare(
            "I2C bytes a character, with addressing",
            onI2c,
            each => interpreter.value(each, "sent") / CELLS,
        ),
        compare("Memory blocks, code included", onPins, each =>
            interpreter.value(each, "process.memory().usage - before"),
        ),
        ...(stockFile
            ? []
            : ["The stock module was skipped: set ESPRUINO_HD44780 to the path of its HD44780.js."]),
    ]
}

/** The driver on the real interpreter, beside Espruino's stock HD44780 module, which redraws for any change. */
export async function benchEspruino(): Promise<string> {
    const { ESPRUINO, ESPRUINO_HD44780 } = process.env
    const hello = await buildForEspruino(join(PACKAGE_ROOT, "examples/espruino/hello.ts"))
    const folder = mkdtempSync(join(tmpdir(), "charlcd-"))
    try {
        return [
            "Espruino".padEnd(44) + ["this driver", "stock", "ratio"].map(cell => cell.padStart(12)).join(""),
            row("examples/espruino/hello.ts, bytes", hello.code.length + 1),
            ...(ESPRUINO
                ? await measure(resolve(ESPRUINO.split(":")[0]), ESPRUINO_HD44780, folder)
                : ["Speed and memory skipped: set ESPRUINO to the path of an Espruino binary for Linux."]),
        ]
            .map(line => line.trimEnd())
            .join("\n")
    } finally {
        rmSync(folder, { recursive: true })
    }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.log(await benchEspruino())
