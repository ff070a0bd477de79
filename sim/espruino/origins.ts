import { isAbsolute, join, relative, resolve } from "node:path"
import type { types as t } from "@babel/core"
import { originalPositionFor, sourceContentFor, TraceMap } from "@jridgewell/trace-mapping"
import { sourceExcerpt } from "../format.js"
import { PACKAGE_ROOT } from "../package-root.js"
import { UsageError } from "../usage-error.js"

export const LIBRARY = join(PACKAGE_ROOT, "src")

/** What each stage of the build hands to the next. The map is JSON, and its paths start from the working folder. */
export interface Stage {
    code: string
    map: string
}

export function isLibraryFile(file: string): boolean {
    const path = relative(LIBRARY, resolve(file))
    return !path.startsWith("..") && !isAbsolute(path) && path !== "main.ts"
}

/** Traces the nodes of a stage back to the sources. */
export class Origins {
    private readonly map: TraceMap

    constructor(stage: Stage) {
        this.map = new TraceMap(stage.map)
    }

    /** "" for a node that a pass has made. */
    fileOf(node: t.Node): string {
        return (node.loc && originalPositionFor(this.map, node.loc.start).source) ?? ""
    }

    inLibrary(node: t.Node): boolean {
        const file = this.fileOf(node)
        return !!file && isLibraryFile(file)
    }

    /** Fails the build, and shows the source line. */
    refuse(node: t.Node, problem: string): never {
        const at = node.loc && originalPositionFor(this.map, node.loc.start)
        if (!at?.source) throw new UsageError(problem)
        const excerpt = sourceExcerpt(sourceContentFor(this.map, at.source) ?? "", at.line, at.column + 1)
        throw new UsageError(`${at.source}:${at.line}:${at.column + 1}: ${problem}\n${excerpt}`)
    }
}
