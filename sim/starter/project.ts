import { inputHighVolts } from "../catalogue.js"
import { applicationSource, starterPins, type Choice } from "./application.js"
import { flashCommands } from "./boards.js"
import { MANIFEST } from "./vendor.js"

export const APPLICATION = "src/main.ts"
const ESPRUINO_FILE = "espruino.js"
const BOARD_VOLTS = 3.3
const DEVS = "@devicescript/cli"

/** The parts of a starter that depend on its runtime. */
interface Runtime {
    scripts: Record<string, string>
    devDependencies?: Record<string, string>
    files: Record<string, string>
    generated: string
    /** The README's row for the command that leads to the board. */
    toBoard: string
}

const json = (value: object): string => JSON.stringify(value, null, 4) + "\n"

const COMPILER_OPTIONS = {
    ...{ target: "ES2022", module: "ES2022", moduleDetection: "force" },
    ...{ types: [], strict: true, noEmit: true },
}

function deviceScript({ board }: Choice): Runtime {
    const flash = flashCommands(board, APPLICATION).map(args => `devs ${args.join(" ")}`)
    return {
        scripts: {
            start: `charlcd run ${APPLICATION}`,
            build: `devs build ${APPLICATION}`,
            flash: flash.join(" && "),
            // npm runs this after any change to node_modules, which deletes the types that a build writes there.
            dependencies: `devs build --quiet ${APPLICATION} || exit 0`,
        },
        devDependencies: { [DEVS]: MANIFEST.dependencies[DEVS] },
        files: {
            "devsconfig.json": json({}),
            [`boards/${board.id}.board.json`]: board.text,
            "src/tsconfig.json": json({
                compilerOptions: {
                    ...COMPILER_OPTIONS,
                    ...{ moduleResolution: "node", lib: [], strictNullChecks: false },
                    paths: {
                        "@devicescript/runtime": ["../node_modules/@devicescript/runtime/src/worker.ts"],
                    },
                },
                include: [
                    ".",
                    "../node_modules/@devicescript/core/src/*.ts",
                    `../node_modules/${MANIFEST.name}/src/devicescript/*.d.ts`,
                ],
            }),
        },
        generated: ".devicescript/",
        toBoard:
            "`npm run flash` | Puts the runtime and the application on the board. Hold its boot button as you plug it in",
    }
}

function espruino(): Runtime {
    return {
        scripts: {
            start: `npm run build && charlcd run ${ESPRUINO_FILE}`,
            build: `charlcd build ${APPLICATION} --espruino --out ${ESPRUINO_FILE}`,
        },
        files: {
            "src/tsconfig.json": json({
                compilerOptions: {
                    ...COMPILER_OPTIONS,
                    ...{ moduleResolution: "bundler", lib: ["ES2022", "WebWorker"] },
                    paths: {
                        [MANIFEST.name]: [`../node_modules/${MANIFEST.name}/dist/src/espruino/index.d.ts`],
                    },
                },
            }),
        },
        generated: `${ESPRUINO_FILE}\n${ESPRUINO_FILE}.map`,
        toBoard: `\`npm run build\` | Makes \`${ESPRUINO_FILE}\`, the one file to send to the board from the Espruino Web IDE`,
    }
}

function readme(name: string, choice: Choice, runtime: Runtime): string {
    const { board, module } = choice
    const spec = module()
    const wires = Object.entries(starterPins(choice)).map(
        ([signal, pin]) => `| ${signal} | GPIO ${board.pins[pin]} |`,
    )
    const levels =
        inputHighVolts(spec) > BOARD_VOLTS
            ? `This module may need ${inputHighVolts(spec)} V for a high, and the board gives ${BOARD_VOLTS} V. A 74HCT245 between them makes it safe.\n`
            : ""
    return `# ${name}

${board.devName}: ${spec.name}. The application is \`${APPLICATION}\`.

| Command | Does |
|---|---|
| \`npm install\` | Installs the driver and the tools |
| \`npm start\` | Runs the application against an emulated module |
| ${runtime.toBoard} |

| Module | Board |
|---|---|
| VSS, R/W | Ground |
| VDD | ${spec.volts} V |
${wires.join("\n")}

${levels}Before you power it, read \`node_modules/${MANIFEST.name}/docs/wiring.md\` on contrast, backlight and voltages.
`
}

/**
 * The files of a starter project, by path.
 * @param source Where npm is to get this package from.
 */
export function projectFiles(name: string, choice: Choice, source: string): Record<string, string> {
    const runtime = choice.runtime === "espruino" ? espruino() : deviceScript(choice)
    const { scripts, devDependencies } = runtime
    const dependencies = { [MANIFEST.name]: source }
    return {
        [APPLICATION]: applicationSource(choice),
        ...runtime.files,
        "package.json": json({
            name,
            version: "0.0.0",
            private: true,
            scripts,
            dependencies,
            devDependencies,
        }),
        "README.md": readme(name, choice, runtime),
        ".gitignore": `node_modules/\n${runtime.generated}\n`,
    }
}
