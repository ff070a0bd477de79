import { template, types as t, type NodePath } from "@babel/core"
import { nodesIn, propertyName } from "./ast.js"
import type { Origins } from "./origins.js"

/** On Espruino every object has methods of these names. */
const INHERITED = ["on", "emit", "clone"]

const ownValue = template.statement(`function NAME(value, name) {
    return value === {}[name] ? undefined : value
}`)

/** Makes `options.on` undefined where it was not given. Calls, such as `Serial1.on(…)`, stay as they are. */
export function hideInheritedMethods(program: NodePath<t.Program>): void {
    const helper = program.scope.generateUidIdentifier("ownValue")
    program.traverse({
        MemberExpression: {
            exit(path) {
                const name = propertyName(path.node) ?? ""
                const { key, parent } = path
                const isTarget =
                    key === "left"
                        ? !t.isBinary(parent)
                        : t.isUpdateExpression(parent) || t.isUnaryExpression(parent, { operator: "delete" })
                if (!INHERITED.includes(name) || isTarget || key === "callee" || key === "object") return
                path.replaceWith(t.callExpression(t.cloneNode(helper), [path.node, t.stringLiteral(name)]))
                path.skip()
            },
        },
    })
    // The minifier drops it if it is unused.
    program.node.body.unshift(ownValue({ NAME: helper }))
}

/** In `a += f()` Espruino reads `a` after the call, which may have changed it. In `a = a + f()` it does not. */
export function readBeforeCalling(program: NodePath<t.Program>, origins: Origins): void {
    const hasEffect = (root: t.Node): boolean =>
        nodesIn(root).some(
            node => t.isCallExpression(node) || t.isAssignmentExpression(node) || t.isUpdateExpression(node),
        )
    for (const node of nodesIn(program.node)) {
        if (!t.isAssignmentExpression(node) || node.operator === "=" || origins.inLibrary(node)) continue
        if (!hasEffect(node.right) || hasEffect(node.left)) continue
        const operator = node.operator.slice(0, -1) as t.BinaryExpression["operator"]
        node.right = t.binaryExpression(operator, t.cloneNode(node.left as t.Expression), node.right)
        node.operator = "="
    }
}

/** Espruino fails on a class in code that it skips, unless it is inside braces. The minifier takes those away. */
export function braceClasses(program: NodePath<t.Program>): void {
    program.traverse({
        ClassExpression: {
            exit(path) {
                const around = path.findParent(
                    each =>
                        each.isBlock() ||
                        each.isFunction() ||
                        each.isConditional() ||
                        each.isLoop() ||
                        each.isLogicalExpression(),
                )
                if (around?.isBlock()) return
                path.replaceWith(template.expression.ast`(() => { return ${path.node} })()`)
                path.skip()
            },
        },
    })
}

/**
 * To call a built-in method, Espruino looks for its class among the global variables, which it keeps in the order that
 * it met them.
 */
export function meetBuiltInsFirst(program: NodePath<t.Program>): void {
    program.node.body.unshift(
        template.statement.ast`"".length, [].length, new Uint8Array(0).length, typeof E`,
    )
}

/** As the boards without Unicode hold it: Latin-1 where that is enough, which keeps binary strings, or else UTF-8. */
function asBytes(text: string): string {
    return /[^\0-\xff]/.test(text) ? Buffer.from(text).toString("latin1") : text
}

/** Turns each string into bytes, since without Unicode "\u2192" loses its high byte. */
export function encodeStrings(program: NodePath<t.Program>): void {
    for (const node of nodesIn(program.node)) {
        if (
            t.isObjectProperty(node) &&
            !node.computed &&
            t.isIdentifier(node.key) &&
            /[^\w$]/.test(node.key.name)
        ) {
            Object.assign(node, { key: t.stringLiteral(asBytes(node.key.name)), shorthand: false })
        }
        if (t.isStringLiteral(node)) Object.assign(node, { value: asBytes(node.value), extra: undefined })
    }
}
