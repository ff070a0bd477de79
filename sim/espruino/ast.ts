import { types as t, type NodePath } from "@babel/core"

export const words = (text: string): string[] => text.trim().split(/\s+/)

export function nodesIn(root: t.Node): t.Node[] {
    const nodes: t.Node[] = []
    t.traverseFast(root, node => void nodes.push(node))
    return nodes
}

/** The key of a member access, a property or a method. */
export function keyOf(node: t.Node): t.Node | undefined {
    return "property" in node ? node.property : "key" in node ? node.key : undefined
}

export function stringIn(node: t.Node | undefined): string | undefined {
    return t.isStringLiteral(node) ? node.value : t.isTemplateElement(node) ? node.value.cooked : undefined
}

/** The property that a node reads, writes or defines by name. */
export function propertyName(node: t.Node): string | undefined {
    const key = keyOf(node)
    return t.isIdentifier(key) && !(node as t.MemberExpression).computed ? key.name : stringIn(key)
}

/** Whether a node's key is known only at run time. */
export function hasComputedKey(node: t.Node): boolean {
    return "computed" in node && !!node.computed && !propertyName(node) && !t.isNumericLiteral(keyOf(node))
}

/** Whether a value comes from Espruino itself, as `NRF.requestDevice()` and `require("x").y()` do. */
export function isFromEspruino(path: NodePath): boolean {
    if (path.isCallExpression() || path.isNewExpression())
        return isFromEspruino(path.get("callee") as NodePath)
    if (path.isMemberExpression()) return isFromEspruino(path.get("object"))
    if (!path.isIdentifier()) return false
    const binding = path.scope.getBinding(path.node.name)
    if (!binding) return true
    const value =
        binding.constant && binding.path.isVariableDeclarator() && (binding.path.get("init") as NodePath)
    return !!value && (value.node?.end ?? Infinity) <= (path.node.start ?? 0) && isFromEspruino(value)
}

/** Calls back with each node below the root, and its parent. */
export function walk(root: t.Node, visit: (node: t.Node, parent: t.Node) => void): void {
    t.traverse(
        root,
        (node, ancestors) => void (ancestors.length && visit(node, ancestors[ancestors.length - 1].node)),
    )
}

/** Whether a node names a variable. The bundler has made the names at the top level unlike all others. */
export function isVariable(node: t.Node, parent: t.Node): node is t.Identifier {
    return t.isIdentifier(node) && t.isReferenced(node, parent)
}

/** The name and the value in `var A = …`, which is how the bundler writes each class and constant. */
export function variableIn(statement: t.Node): { name: string; value: t.Expression } | undefined {
    if (!t.isVariableDeclaration(statement)) return undefined
    const [{ id, init }] = statement.declarations
    return t.isIdentifier(id) && init ? { name: id.name, value: init } : undefined
}

export function classIn(statement: t.Node): { name: string; definition: t.ClassExpression } | undefined {
    const found = variableIn(statement)
    return found && t.isClassExpression(found.value)
        ? { name: found.name, definition: found.value }
        : undefined
}
