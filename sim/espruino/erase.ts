import { types as t, type NodePath, type Visitor } from "@babel/core"
import { isFromEspruino, nodesIn, propertyName } from "./ast.js"
import type { Origins } from "./origins.js"

const PROMISE_METHODS = ["then", "catch", "finally"]
const ERASED = "the build erases async and await"

/** Whether this is an async function with an endless loop, as one that is started to run in the background is. */
function awaitsForEver(callee: NodePath): boolean {
    const definition =
        (callee.isIdentifier() && callee.scope.getBinding(callee.node.name)?.path.node) || callee.node
    const body = t.isVariableDeclarator(definition) ? definition.init : definition
    const isEndless = (node: t.Node): boolean =>
        (t.isForStatement(node) || t.isWhileStatement(node)) &&
        (!node.test || t.isBooleanLiteral(node.test, { value: true })) &&
        !nodesIn(node).some(inner => t.isBreakStatement(inner) || t.isReturnStatement(inner))
    return t.isFunction(body) && !!body.async && nodesIn(body).some(isEndless)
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
            const { property } = path.node
            const name = propertyName(path.node)
            if (name && PROMISE_METHODS.includes(name) && !isFromEspruino(path.get("object"))) {
                origins.refuse(
                    property,
                    `there is no promise to call ${name} on, since ${ERASED}; use await and try`,
                )
            }
        },
        AwaitExpression(path) {
            const argument = path.get("argument")
            if (
                argument.isLiteral() ||
                argument.isNewExpression() ||
                !isFromEspruino(argument) ||
                origins.inLibrary(path.node)
            )
                return
            origins.refuse(
                path.node,
                `this would not wait for a promise of Espruino's, since ${ERASED}; use its then`,
            )
        },
        CallExpression(path) {
            const isLeftRunning =
                path.parentPath.isExpressionStatement() ||
                path.parentPath.isUnaryExpression({ operator: "void" })
            if (
                isLeftRunning &&
                path.getStatementParent()?.getAllNextSiblings().length &&
                awaitsForEver(path.get("callee"))
            ) {
                origins.refuse(path.node, `this would never return, since ${ERASED}; repeat with setInterval`)
            }
        },
        ForOfStatement({ node }) {
            if (node.await) origins.refuse(node, `for await cannot be used, since ${ERASED}`)
        },
    } as Visitor
}

/** The driver calls these methods of `platform`, and `sleep(0)`, for the sake of other fibers. Espruino has none. */
const FOR_FIBERS = ["breathe", "lock", "unlock"]

function isYield(node: t.Node): boolean {
    if (!t.isCallExpression(node) || !t.isMemberExpression(node.callee)) return false
    const name = propertyName(node.callee) ?? ""
    return (
        FOR_FIBERS.includes(name) || (name === "sleep" && t.isNumericLiteral(node.arguments[0], { value: 0 }))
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
