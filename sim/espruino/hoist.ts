import { types as t, type NodePath } from "@babel/core"

type Binding = NodePath["scope"]["bindings"][string]

/** Whether a `var` statement has certainly run by the time that anything uses its variable. */
function comesFirst({ path, referencePaths, constantViolations }: Binding): boolean {
    const declaration = path.parentPath as NodePath
    const statement =
        declaration.isStatement() && declaration.inList ? declaration : (declaration.parentPath as NodePath)
    const runsOnce = statement.inList && (statement === declaration || declaration.key === "init")
    const inLoopHead = declaration.key === "init" || declaration.key === "left"
    const within = runsOnce ? (statement.parentPath as NodePath) : inLoopHead ? statement : declaration
    return [...referencePaths, ...constantViolations].every(
        use =>
            use.node === path.node ||
            (use.isDescendant(within) &&
                (use.node.start as number) >= (path.node.end as number) &&
                !use.find(each => each.isFunctionDeclaration() && each.parentPath === within)),
    )
}

/** Does the hoisting that Espruino does not. It runs last, because the minifier relies on hoisting. */
export function hoist(program: NodePath<t.Program>): void {
    const blocks: [t.Program | t.BlockStatement, Binding[]][] = []
    const plan = (block: t.Node, { scope }: NodePath): void => {
        const late = Object.values(scope.bindings).filter(each => each.kind === "var" && !comesFirst(each))
        if (t.isProgram(block) || t.isBlockStatement(block)) blocks.push([block, late])
    }
    plan(program.node, program)
    program.traverse({ Function: path => plan(path.node.body, path) })

    for (const [block, late] of blocks) {
        const names = late.map(binding => t.variableDeclarator(t.identifier(binding.identifier.name)))
        block.body = [
            ...(names.length ? [t.variableDeclaration("var", names)] : []),
            ...block.body.filter(statement => t.isFunctionDeclaration(statement)),
            ...block.body.filter(statement => !t.isFunctionDeclaration(statement)),
        ]
    }
}
