import { types as t, type NodePath, type Visitor } from "@babel/core"
import type { Origins } from "./origins.js"

function constructorOf(node: t.Class): t.ClassMethod | undefined {
    return node.body.body.find(member => t.isClassMethod(member, { kind: "constructor" })) as t.ClassMethod
}

function classOf(path: NodePath): NodePath<t.Class> | undefined {
    const binding = path.isIdentifier() && path.scope.getBinding(path.node.name)
    if (binding && binding.constant) return classOf(binding.path)
    if (path.isVariableDeclarator()) return classOf(path.get("init") as NodePath)
    return path.isClass() ? path : undefined
}

/** How many arguments a class's constructor takes, if that can be known. */
function arity(path: NodePath): number | undefined {
    const base = classOf(path)
    if (!base) return undefined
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

/** Espruino looks for `super.method` from the instance's class, not from that of the method that calls it. */
function callBaseDirectly(path: NodePath<t.CallExpression>): void {
    const { callee } = path.node
    if (!t.isMemberExpression(callee) || !t.isSuper(callee.object)) return
    const member = path.findParent(each => t.isClassBody(each.parent))
    const base = (member?.parentPath?.parent as t.Class | undefined)?.superClass
    if (!t.isIdentifier(base)) return
    const isStatic = (member?.node as t.ClassMethod).static
    callee.object = isStatic
        ? t.cloneNode(base)
        : t.memberExpression(t.cloneNode(base), t.identifier("prototype"))
    path.node.callee = t.memberExpression(callee, t.identifier("call"))
    path.node.arguments.unshift(t.thisExpression())
}

/** Makes subclasses work as they do in JavaScript. */
export function lowerSubclasses(origins: Origins): Visitor {
    return {
        Class(path) {
            nameSuperArguments(path, origins)
            const base = path.node.superClass && classOf(path.get("superClass") as NodePath)
            if (base?.node.body.body.some(member => "static" in member && member.static)) {
                origins.refuse(
                    path.node.superClass as t.Node,
                    "on Espruino a subclass does not inherit static members; move them out of the class",
                )
            }
        },
        CallExpression: callBaseDirectly,
    }
}
