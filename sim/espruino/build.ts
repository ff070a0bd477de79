import { createHash } from "node:crypto"
import { template, transformSync, types as t, type NodePath, type TransformOptions } from "@babel/core"
import { minify } from "terser"
import { UsageError } from "../usage-error.js"
import { checkBuiltIns } from "./built-ins.js"
import { bundle } from "./bundle.js"
import { lowerSubclasses } from "./classes.js"
import { checkPromises, eraseAsync } from "./erase.js"
import { fold } from "./fold.js"
import { hoist } from "./hoist.js"
import { lowerForEspruino, LOWERING } from "./lower.js"
import { Origins, type Stage } from "./origins.js"
import {
    braceClasses,
    encodeStrings,
    hideInheritedMethods,
    meetBuiltInsFirst,
    readBeforeCalling,
} from "./quirks.js"
import { saveMemory } from "./save-memory.js"
import { dropUnused, internalNames } from "./shrink.js"
import { checkSyntax } from "./syntax.js"
import { dropUnusedScopes } from "./unscope.js"

export interface Built extends Stage {
    /** The files that it was built from. */
    sources: string[]
}

export interface BuildOptions {
    /** Makes a module for Espruino's `require`, with the file's exports. */
    isModule?: boolean
}

type Pass = (program: NodePath<t.Program>, origins: Origins) => void

function transform(stage: Stage, pass: Pass, options: TransformOptions = {}): Stage {
    const origins = new Origins(stage)
    try {
        const result = transformSync(stage.code, {
            configFile: false,
            babelrc: false,
            browserslistConfigFile: false,
            compact: true,
            shouldPrintComment: comment => comment.includes("__PURE__"),
            sourceMaps: true,
            inputSourceMap: JSON.parse(stage.map),
            plugins: [{ visitor: { Program: { exit: program => pass(program, origins) } } }],
            ...options,
        })
        return { code: result?.code ?? "", map: JSON.stringify(result?.map) }
    } catch (error) {
        // Babel puts the name of its input before every message.
        if (error instanceof UsageError) error.message = error.message.replace(/^unknown file: /, "")
        throw error
    }
}

async function minified(stage: Stage, internal: string[]): Promise<Stage> {
    const { code, map } = await minify(stage.code, {
        toplevel: true,
        compress: {
            passes: 3,
            switches: false,
            directives: false,
            // Espruino copies a function's source each time that it meets it, so inlining one is slow.
            reduce_funcs: false,
            inline: 1,
            // It parses an expression that it does not run, but only counts the braces of a block.
            sequences: false,
            conditionals: false,
            if_return: false,
        },
        mangle: { properties: { builtins: true, regex: new RegExp(`^(${internal.join("|")})$`) } },
        format: { ecma: 2015, ascii_only: true, keep_quoted_props: true, braces: true },
        sourceMap: { content: stage.map, includeSources: true },
    })
    return { code: code as string, map: map as string }
}

/**
 * Makes the names at the top level unlike Espruino's own, such as `E`, and those of another built file. A function
 * around them would do as well, but would cost a block of memory for each function in it.
 */
function prefixGlobals({ scope, node }: NodePath<t.Program>, code: string): void {
    // It may ask for a variable by name.
    if (scope.hasGlobal("eval"))
        return void (node.body = [template.statement.ast`(() => { ${node.body} })()`])
    const digest = createHash("sha256").update(code).digest("base64url").replaceAll("-", "$")
    for (const name of Object.keys(scope.bindings)) scope.rename(name, `$${digest[0]}${name}`)
}

/** Builds one file of JavaScript that Espruino reads correctly, or throws a UsageError with the source line. */
export async function buildForEspruino(
    file: string,
    { isModule = false }: BuildOptions = {},
): Promise<Built> {
    const bundled = await bundle(file)
    let internal: string[] = []
    const prepared = transform(bundled, (program, origins) => {
        program.traverse(checkPromises(origins))
        checkBuiltIns(program, origins)
        program.traverse(eraseAsync(origins))
        fold(program, origins, isModule)
        dropUnused(program, origins, isModule)
        internal = internalNames(program, origins)
        program.traverse(lowerSubclasses(origins))
        program.traverse(lowerForEspruino(program, isModule))
    })
    const lowered = transform(
        prepared,
        (program, origins) => {
            hideInheritedMethods(program)
            encodeStrings(program)
            saveMemory(program, origins, internal, isModule)
        },
        LOWERING,
    )
    const finish: Pass = (program, origins) => {
        checkSyntax(program, origins)
        if (!isModule) prefixGlobals(program, bundled.code)
        hoist(program)
        dropUnusedScopes(program, origins, isModule)
        meetBuiltInsFirst(program)
        braceClasses(program)
        readBeforeCalling(program, origins)
    }
    const finished = transform(await minified(lowered, internal), finish, {
        minified: true,
        sourceType: "script",
    })
    return { ...finished, sources: bundled.sources }
}
