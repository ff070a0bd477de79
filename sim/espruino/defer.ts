import { template, types as t } from "@babel/core"
import { classIn, isVariable, variableIn, walk } from "./ast.js"
import type { Origins } from "./origins.js"

/** What every user of a ready-built module needs. */
const ALWAYS_USED = ["startLcd", "platform"]

const loader = template.statement(`function LOAD() {
    BASE
    var NAME = CLASS
    LOAD = () => NAME
    return NAME
}`)

/** The names that are met on the way from these through functions, objects and constructors, but not through methods. */
function namesAtStart(roots: t.Node[], library: t.Statement[]): Set<string> {
    const names = new Set<string>()
    const collect = (root: t.Node): void => {
        if (t.isIdentifier(root)) names.add(root.name)
        walk(root, (node, parent) => void (isVariable(node, parent) && names.add(node.name)))
    }
    roots.forEach(collect)
    // The loop also visits the names that it adds.
    for (const name of names) {
        for (const statement of library) {
            if (t.isFunctionDeclaration(statement) && statement.id?.name === name) collect(statement)
            const variable = variableIn(statement)
            if (variable?.name !== name) continue
            if (t.isObjectExpression(variable.value)) collect(variable.value)
            if (!t.isClassExpression(variable.value)) continue
            const { superClass, body } = variable.value
            if (superClass) collect(superClass)
            body.body.filter(member => t.isClassMethod(member, { kind: "constructor" })).forEach(collect)
        }
    }
    return names
}

/**
 * A class takes RAM for each of its methods. So those of the library that the start may not need are defined when they
 * are first used. Returns the functions that define them.
 */
export function deferClasses(
    program: t.Program,
    origins: Origins,
    isModule: boolean,
): t.FunctionDeclaration[] {
    const library = program.body.filter(statement => origins.inLibrary(statement))
    const roots = isModule
        ? ALWAYS_USED.map(name => t.identifier(name))
        : program.body.filter(each => !library.includes(each))
    const needed = namesAtStart(roots, library)
    const deferred = new Set(
        library.flatMap(each => classIn(each)?.name ?? []).filter(name => !needed.has(name)),
    )
    const loaderOf = (name: string): t.Identifier => t.identifier(`load$${name}`)
    const load = (name: string): t.CallExpression => t.callExpression(loaderOf(name), [])

    const uses: t.Identifier[] = []
    walk(program, (node, parent) => {
        if (isVariable(node, parent) && deferred.has(node.name) && !t.isClass(parent)) uses.push(node)
    })
    for (const use of uses) Object.assign(use, load(use.name))

    const loaders: t.FunctionDeclaration[] = []
    program.body = program.body.map(statement => {
        const found = classIn(statement)
        if (!found || !deferred.has(found.name)) return statement
        const base = found.definition.superClass
        const BASE =
            t.isIdentifier(base) && deferred.has(base.name)
                ? template.ast`var ${base.name} = ${load(base.name)}`
                : []
        const declaration = loader({
            NAME: found.name,
            LOAD: loaderOf(found.name),
            BASE,
            CLASS: found.definition,
        })
        loaders.push(declaration as t.FunctionDeclaration)
        return declaration
    })
    return loaders
}
