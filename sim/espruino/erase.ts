import { types as t, type NodePath, type Visitor } from "@babel/core"
import type { Origins } from "./origins.js"

const PROMISE_METHODS = ["then", "catch", "finally"]
const ERASED = "the build erases async and await"

/** Whether a value comes from Espruino itself, as `NRF.requestDevice()` and `require("x").y()` do. */
function isFromEspruino(path: NodePath): boolean {
    if (path.isCallExpression() || path.isNewExpression())
        return isFromEspruino(path.get("callee") as NodePath)
    if (path.isMemberExpression()) return isFromEspruino(path.get("object"))
    if (!path.isIdentifier()) return false
    const binding = path.scope.getBinding(path.node.name)
    if (!binding) return true
    const value = binding.constant && binding.path.isVariableDeclarator() && binding.path.get("init")
    return !!value && !value.isAncestor(path) && isFromEspruino(value as NodePath)
}

/** Refuses what would behave differently once every async function is an ordinary one. */
export function checkPromises(origins: Origins): Visitor {
    return {
        Identifier(path) {
            if (path.isReferencedIdentifier({ name: "Promise" }) && !path.scope.getBinding("Promise")) {
                origins.refuse(
                    path.node,
                    `Promise cannot be used, since ${ERASED}; await each call, and wait with setTimeout`,
                )
            }
        },
        "MemberExpression|OptionalMemberExpression"(path: NodePath<t.MemberExpression>) {
            const { property, computed } = path.node
            const name = t.isStringLiteral(property)
                ? property.value
                : !computed && (property as t.Identifier).name
            if (name && PROMISE_METHODS.includes(name) && !isFromEspruino(path.get("object"))) {
                origins.refuse(
                    property,
                    `there is no promise to call ${name} on, since ${ERASED}; use await and try`,
                )
            }
        },
        AwaitExpression(path) {
            const argument = path.get("argument")
            if (argument.isLiteral() || !isFromEspruino(argument) || origins.inLibrary(path.node)) return
            origins.refuse(
                path.node,
                `this would not wait for a promise of Espruino's, since ${ERASED}; use its then`,
            )
        },
        ForOfStatement({ node }) {
            if (node.await) origins.refuse(node, `for await cannot be used, since ${ERASED}`)
        },
    } as Visitor
}

/** The driver calls `platform.sleep(0)` to let other fibers run. Espruino has none. */
function isYield(node: t.Node): boolean {
    return (
        t.isCallExpression(node) &&
        t.isMemberExpression(node.callee) &&
        t.isIdentifier(node.callee.property, { name: "sleep" }) &&
        t.isNumericLiteral(node.arguments[0], { value: 0 })
    )
}

export function eraseAsync(origins: Origins): Visitor {
    return {
        Function({ node }) {
            node.async = false
        },
        AwaitExpression(path) {
            const { argument } = path.node
            const idle = isYield(argument) && origins.inLibrary(path.node)
            path.replaceWith(idle ? t.buildUndefinedNode() : argument)
        },
    }
}
