import { join } from "node:path"
import { build, type BuildFailure, type Message, type Plugin } from "esbuild"
import { sourceExcerpt } from "../format.js"
import { UsageError } from "../usage-error.js"
import { LIBRARY, type Stage } from "./origins.js"

/** Espruino's `require` goes by this name in the bundle, so that esbuild leaves its calls alone. */
export const REQUIRE = "__espruinoRequire"

const espruinoPackages: Plugin = {
    name: "espruino-packages",
    setup(bundler) {
        bundler.onResolve({ filter: /^devicescript-charlcd(\/espruino)?$/ }, () => ({
            path: join(LIBRARY, "espruino/index.ts"),
        }))
        bundler.onResolve({ filter: /^@(devicescript|dsboard)\// }, ({ path }) => ({
            errors: [
                { text: `${path} is DeviceScript's; use Espruino's globals, such as D2 and setInterval` },
            ],
        }))
    },
}

function describe({ text, location }: Message): string {
    if (!location) return text
    const { file, line, column, lineText } = location
    const excerpt = sourceExcerpt("\n".repeat(line - 1) + lineText, line, column + 1)
    return `${file}:${line}:${column + 1}: ${text}\n${excerpt}`
}

/** Joins a file and what it uses of its imports into one module of modern JavaScript. */
export async function bundle(file: string): Promise<Stage & { sources: string[] }> {
    try {
        const { outputFiles, metafile } = await build({
            entryPoints: [file],
            absWorkingDir: process.cwd(),
            outfile: "bundle.js",
            write: false,
            bundle: true,
            format: "esm",
            target: "esnext",
            charset: "utf8",
            sourcemap: "external",
            metafile: true,
            legalComments: "none",
            logLevel: "silent",
            define: { require: REQUIRE },
            tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
            plugins: [espruinoPackages],
        })
        const [map, code] = outputFiles.map(output => output.text)
        return { code, map, sources: Object.keys(metafile.inputs) }
    } catch (error) {
        const { errors } = error as BuildFailure
        throw errors ? new UsageError(errors.map(describe).join("\n")) : error
    }
}
