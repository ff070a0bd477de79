import { createRequire } from "node:module"
import { template, types as t, type NodePath, type TransformOptions, type Visitor } from "@babel/core"
import { REQUIRE } from "./bundle.js"
import type { Origins } from "./origins.js"

/** Espruino keeps its own classes, arrow functions and for-of, which are smaller and faster than their lowerings. */
const TRANSFORMS = `
    block-scoping block-scoped-functions class-properties class-static-block computed-properties destructuring
    exponentiation-operator logical-assignment-operators nullish-coalescing-operator object-rest-spread
    optional-catch-binding optional-chaining parameters private-methods spread template-literals`

export const LOWERING: TransformOptions = {
    presets: [
        [
            createRequire(import.meta.url).resolve("@babel/preset-env"),
            {
                modules: false,
                include: TRANSFORMS.trim()
                    .split(/\s+/)
                    .map(name => "transform-" + name),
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

/** As the boards without Unicode hold it: Latin-1 where that is enough, which keeps binary strings, or else UTF-8. */
function asBytes(text: string): string {
    return /[^\0-\xff]/.test(text) ? Buffer.from(text).toString("latin1") : text
}

function constructorOf(node: t.Class): t.ClassMethod | undefined {
    return node.body.body.find(member => t.isClassMethod(member, { kind: "constructor" })) as t.ClassMethod
}

/** How many arguments a class's constructor takes, if that can be known. */
function arity(base: NodePath): number | undefined {
    const binding = base.isIdentifier() && base.scope.getBinding(base.node.name)
    if (binding && binding.constant) return arity(binding.path)
    if (base.isVariableDeclarator()) return arity(base.get("init") as NodePath)
    if (!base.isClass()) return undefined
    const params = constructorOf(base.node)?.params
    if (!params) return base.node.superClass ? arity(base.get("superClass") as NodePath) : 0
    return params.some(param => t.isRestElement(param)) ? undefined : params.length
}

/** A subclass with fields gets a constructor that spreads its arguments into `super`, which cannot be lowered. */
function nameSuperArguments(path: NodePath<t.Class>, origins: Origins): void {
    const { superClass, body } = path.node
    if (!superClass) return
    let constructor = constructorOf(path.node)
    if (!constructor) {
        if (body.body.every(member => t.isClassMethod(member))) return
        const call = t.callExpression(t.super(), [t.spreadElement(t.identifier("arguments"))])
        constructor = t.classMethod(
            "constructor",
            t.identifier("constructor"),
            [],
            t.blockStatement([t.expressionStatement(call)]),
        )
        body.body.unshift(constructor)
    }
    const { params } = constructor
    t.traverseFast(constructor, call => {
        if (!t.isCallExpression(call) || !t.isSuper(call.callee)) return
        const spread = call.arguments.find(each => t.isSpreadElement(each))
        if (!spread) return
        const count = arity(path.get("superClass") as NodePath)
        if (count === undefined || params.length || !t.isIdentifier(spread.argument, { name: "arguments" })) {
            origins.refuse(
                superClass,
                "Espruino cannot spread into super(); write a constructor that names each argument",
            )
        }
        call.arguments = Array.from({ length: count }, () => path.scope.generateUidIdentifier("argument"))
        params.push(...call.arguments.map(each => t.cloneNode(each as t.Identifier)))
    })
}

/** What Espruino needs beyond Babel's transforms. It runs before them. */
export function lowerForEspruino(program: NodePath<t.Program>, origins: Origins, isModule: boolean): Visitor {
    let spread: t.Identifier | undefined
    return {
        Identifier({ node }) {
            if (node.name === REQUIRE) node.name = "require"
        },
        Class: path => nameSuperArguments(path, origins),
        StringLiteral({ node }) {
            if (node.extra) Object.assign(node, { value: asBytes(node.value), extra: undefined })
        },
        TemplateElement({ node }) {
            node.value.cooked &&= asBytes(node.value.cooked)
        },
        ObjectProperty({ node }) {
            if (node.computed || !t.isIdentifier(node.key) || /^[\w$]+$/.test(node.key.name)) return
            Object.assign(node, { key: t.stringLiteral(asBytes(node.key.name)), shorthand: false })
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
        // Espruino looks for `super` from the instance's class, not from the method's.
        CallExpression(path) {
            const { callee } = path.node
            if (!t.isMemberExpression(callee) || !t.isSuper(callee.object)) return
            const member = path.findParent(each => t.isClassBody(each.parent))
            const base = (member?.parentPath?.parent as t.Class | undefined)?.superClass
            if (!t.isIdentifier(base)) return
            const owner = t.cloneNode(base)
            callee.object = (member?.node as t.ClassMethod).static
                ? owner
                : t.memberExpression(owner, t.identifier("prototype"))
            path.node.callee = t.memberExpression(callee, t.identifier("call"))
            path.node.arguments.unshift(t.thisExpression())
        },
        ExportNamedDeclaration(path) {
            const exported = isModule ? (path.node.specifiers as t.ExportSpecifier[]) : []
            path.replaceWithMultiple(
                exported.map(each => template.statement.ast`exports.${each.exported} = ${each.local}`),
            )
        },
    }
}
