import { template, types as t, type NodePath } from "@babel/core"
import { propertyName } from "./ast.js"
import type { Origins } from "./origins.js"

const dropScope = template.statement(`delete FUNCTION["\\xffsco"]`)

function usesOuterVariable(path: NodePath<t.Function>): boolean {
    let found = false
    path.traverse({
        Identifier(use) {
            const isVariable = t.isReferenced(use.node, use.parent) || t.isBinding(use.node, use.parent)
            const owner = isVariable && use.scope.getBinding(use.node.name)?.scope.path
            found ||= !!owner && owner !== path && !owner.isDescendant(path) && use.key !== "id"
        },
    })
    return found
}

/** How the next statement can name a declared function, or one in `var A = {…}` or `var A = class {…}`. */
function nameOf(path: NodePath<t.Function>): t.Expression | undefined {
    if (path.isFunctionDeclaration())
        return path.parentPath.isProgram() ? t.cloneNode(path.node.id as t.Identifier) : undefined
    const isProperty = path.key === "value"
    const member = isProperty ? path.parentPath : path.isMethod({ kind: "method" }) ? path : undefined
    const name = member && propertyName(member.node)
    const holder = (path.isClassMethod() ? path.parentPath.parentPath : member?.parentPath)?.parent
    if (!name || !t.isVariableDeclarator(holder)) return undefined
    const id = t.cloneNode(holder.id as t.Identifier)
    return t.memberExpression(
        path.isClassMethod() ? t.memberExpression(id, t.identifier("prototype")) : id,
        t.identifier(name),
    )
}

/**
 * A function that is defined in a module or in another function holds on to the variables around it, at one block or
 * four. This takes them from each of the library's functions that uses none. It runs after the minifier.
 */
export function dropUnusedScopes(program: NodePath<t.Program>, origins: Origins, isModule: boolean): void {
    const drops: [NodePath, t.Statement][] = []
    program.traverse({
        Function(path) {
            const statement = path.getStatementParent()
            const hasScope = isModule || !!path.getFunctionParent()
            const name = hasScope && origins.inLibrary(path.node) && nameOf(path)
            if (name && statement?.inList && !usesOuterVariable(path))
                drops.push([statement, dropScope({ FUNCTION: name })])
        },
    })
    for (const [statement, drop] of drops) statement.insertAfter(drop)
}
