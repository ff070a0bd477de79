import { createRequire } from "node:module"
import { template, types as t, type NodePath, type TransformOptions, type Visitor } from "@babel/core"
import { words } from "./ast.js"
import { REQUIRE } from "./bundle.js"

/** Espruino keeps its own classes, arrow functions and for-of, which are smaller and faster than their lowerings. */
const TRANSFORMS = words(`
    block-scoping block-scoped-functions class-properties class-static-block computed-properties destructuring
    exponentiation-operator logical-assignment-operators nullish-coalescing-operator object-rest-spread
    optional-catch-binding optional-chaining parameters private-methods spread template-literals`)

export const LOWERING: TransformOptions = {
    presets: [
        [
            createRequire(import.meta.url).resolve("@babel/preset-env"),
            {
                modules: false,
                include: TRANSFORMS.map(name => "transform-" + name),
            },
        ],
    ],
    targets: { node: "20" },
    // Each spares a helper that needs Symbol, WeakMap or Reflect.
    assumptions: {
        ignoreFunctionLength: true,
        ignoreToPrimitiveHint: true,
        iterableIsArray: true,
        mutableTemplateObject: true,
        noDocumentAll: true,
        objectRestNoSymbols: true,
        privateFieldsAsProperties: true,
        setClassMethods: true,
        setComputedProperties: true,
        setPublicClassFields: true,
        setSpreadProperties: true,
    },
}

const toArray = template.statement(`function NAME(items) {
    var array = []
    for (var item of items) array.push(item)
    return array
}`)

/** What Espruino needs beyond Babel's transforms. It runs before them. */
export function lowerForEspruino(program: NodePath<t.Program>, isModule: boolean): Visitor {
    let spread: t.Identifier | undefined
    return {
        Identifier({ node }) {
            if (node.name === REQUIRE) node.name = "require"
        },
        // Babel takes whatever is spread for an array, which a string or a Uint8Array is not.
        SpreadElement({ node, parent }) {
            if (t.isObjectExpression(parent)) return
            if (!spread) {
                spread = program.scope.generateUidIdentifier("toArray")
                program.unshiftContainer("body", toArray({ NAME: spread }))
            }
            node.argument = t.callExpression(t.cloneNode(spread), [node.argument])
        },
        ExportNamedDeclaration(path) {
            const exported = isModule ? (path.node.specifiers as t.ExportSpecifier[]) : []
            path.replaceWithMultiple(
                exported.map(each => template.statement.ast`exports.${each.exported} = ${each.local}`),
            )
        },
    }
}
