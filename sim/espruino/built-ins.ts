import { runInNewContext } from "node:vm"
import { types as t, type NodePath } from "@babel/core"
import { isFromEspruino, nodesIn, propertyName, words } from "./ast.js"
import type { Origins } from "./origins.js"

/** JavaScript's globals that Espruino 2v29 has, and where a line names them, their static members. */
const PRESENT: Record<string, string[] | undefined> = {
    Array: words("prototype isArray"),
    Date: words("prototype now parse"),
    JSON: words("parse stringify"),
    Math: words(`E LN10 LN2 LOG10E LOG2E PI SQRT1_2 SQRT2 abs acos asin atan atan2 ceil clip cos exp floor log max
        min pow randInt random round sign sin sqrt tan wrap`),
    Number: words("prototype MAX_VALUE MIN_VALUE NEGATIVE_INFINITY NaN POSITIVE_INFINITY"),
    Object: words(`prototype assign create defineProperties defineProperty entries fromEntries
        getOwnPropertyDescriptor getOwnPropertyDescriptors getOwnPropertyNames getPrototypeOf keys setPrototypeOf values`),
    String: words("prototype fromCharCode"),
    console: words("debug error info log trace warn"),
}
const TYPED_ARRAY = /^((Uint|Int|Float)(8|8Clamped|16|32|64))Array$/
const ALSO_PRESENT =
    words(`ArrayBuffer Boolean DataView Error Function Infinity NaN Promise ReferenceError RegExp
    SyntaxError TypeError decodeURIComponent encodeURIComponent eval globalThis isFinite isNaN parseFloat parseInt undefined`)

/** Boards add globals of their own, so only names that are known from elsewhere can be refused. */
const MISSING_GLOBALS = [
    ...(runInNewContext("Object.getOwnPropertyNames(globalThis)") as string[]),
    ...words(`AbortController Buffer TextDecoder TextEncoder URL document fetch performance queueMicrotask
        setImmediate structuredClone window`),
].filter(name => !Object.hasOwn(PRESENT, name) && !ALSO_PRESENT.includes(name) && !TYPED_ARRAY.test(name))

const MISSING_METHODS = words(`at codePointAt copyWithin entries findLast findLastIndex flat flatMap keys
    localeCompare matchAll normalize reduceRight search toExponential toLocaleDateString toLocaleLowerCase
    toLocaleString toLocaleTimeString toLocaleUpperCase toPrecision toReversed toSorted toSpliced trimEnd trimLeft
    trimRight trimStart values with`)

function globalName(path: NodePath): string {
    return path.isIdentifier() && !path.scope.getBinding(path.node.name) ? path.node.name : ""
}

/** The class of a value that is written as `new X()`, there or in a constant. */
function className(path: NodePath): string {
    const binding = path.isIdentifier() && path.scope.getBinding(path.node.name)
    const value =
        binding && binding.constant && binding.path.isVariableDeclarator() ? binding.path.get("init") : path
    return value.isNewExpression() ? globalName(value.get("callee")) : ""
}

/** Refuses the built-ins that Espruino lacks or gets wrong. Without types, a method is judged by its name. */
export function checkBuiltIns(program: NodePath<t.Program>, origins: Origins): void {
    const defined = new Set(
        nodesIn(program.node).map(node =>
            t.isAssignmentExpression(node) ? propertyName(node.left) : "key" in node && propertyName(node),
        ),
    )
    const checkMember = (path: NodePath<t.MemberExpression | t.OptionalMemberExpression>): void => {
        const { property } = path.node
        const name = propertyName(path.node)
        const object = path.get("object") as NodePath
        const owner = globalName(object)
        if (!name) return
        const statics = TYPED_ARRAY.test(owner)
            ? ["prototype"]
            : Object.hasOwn(PRESENT, owner) && PRESENT[owner]
        if (statics && !statics.includes(name) && !defined.has(name)) {
            origins.refuse(path.node, `Espruino has no ${owner}.${name}`)
        }
        if (
            path.key === "callee" &&
            MISSING_METHODS.includes(name) &&
            !defined.has(name) &&
            !isFromEspruino(object)
        ) {
            origins.refuse(property, `Espruino has no ${name} method`)
        }
        if (name === "slice" && TYPED_ARRAY.test(className(object))) {
            origins.refuse(property, "on Espruino a typed array's slice is a plain array; use subarray")
        }
        if (
            name === "length" &&
            path.key === "left" &&
            path.parentPath.isAssignmentExpression() &&
            !object.isThisExpression()
        ) {
            origins.refuse(property, "Espruino cannot set an array's length; use splice")
        }
    }
    program.traverse({
        MemberExpression: checkMember,
        OptionalMemberExpression: checkMember,
        Class(path) {
            const base = globalName(path.get("superClass") as NodePath)
            if (base.endsWith("Error") || base === "Array") {
                origins.refuse(
                    path.node.superClass as t.Node,
                    `Espruino cannot extend ${base}; make one and add properties to it`,
                )
            }
        },
        Identifier(path) {
            const name = path.isReferencedIdentifier() ? globalName(path) : ""
            if (MISSING_GLOBALS.includes(name)) origins.refuse(path.node, `Espruino has no ${name}`)
            // esbuild writes `super(...arguments)` for a subclass with fields.
            if (name === "arguments" && !t.isSuper((path.parentPath.parent as t.CallExpression).callee)) {
                origins.refuse(path.node, "Espruino miscounts arguments; use a rest parameter")
            }
        },
    })
}
