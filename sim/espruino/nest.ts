import { template, types as t } from "@babel/core"
import { isVariable, nodesIn, propertyName, walk, words } from "./ast.js"
import type { Origins } from "./origins.js"

/** The library's functions and methods that no ordinary update calls. */
export const RARELY_RUN = words(`
    constructor startLcd open prepare start wake refresh selfTest customCharset instructions st7036Instructions
    createEncode createStrobe timeSequences claimPins announce setRest restoreAll handle learnCode learnPattern
    typesOf explain adaptPins menu marquee glyph pwm setDisplay setBacklight setContrast splitLines
    nativeEncoder loopEncoder print placeAndPaint`)

/** Nor does it call any function of these files. */
const RARELY_RUN_FILES = /(controller.catalogue|espruino.buses)\.ts$/

/** A function with more nodes than this is not worth its copies. */
const LARGEST_COPY = 200

type Host = t.FunctionDeclaration | t.ClassMethod

/** Where each variable and each property, as ".name", is met. */
class Index {
    private readonly parents = new Map<t.Node, t.Node>()
    private readonly places = new Map<string, t.Node[]>()

    constructor(program: t.Program) {
        this.add(program)
    }

    placesOf(key: string): t.Node[] {
        return this.places.get(key) ?? []
    }

    /** Innermost first. */
    ancestors(node: t.Node): t.Node[] {
        const parent = this.parents.get(node)
        return parent ? [parent, ...this.ancestors(parent)] : []
    }

    /** Takes a function from where it is, and puts it at the start of each of these others. */
    move(node: Host, hosts: Host[]): void {
        const from = this.parents.get(node) as t.Program
        from.body = from.body.filter(each => each !== node)
        hosts.forEach(({ body: block }, at) => {
            const copy = at ? t.cloneNode(node) : node
            block.body.unshift(copy as t.Statement)
            this.parents.set(copy, block)
            if (at) this.add(copy)
        })
    }

    private add(root: t.Node): void {
        walk(root, (node, parent) => {
            const property = propertyName(node)
            const key = property ? "." + property : isVariable(node, parent) && node.name
            this.parents.set(node, parent)
            if (key) this.places.set(key, [...this.placesOf(key), node])
        })
    }
}

/** The calls of a method that is the only thing of its name, if it is used for nothing else. */
function callsOf(method: t.ClassMethod, index: Index): t.CallExpression[] | undefined {
    const uses = index.placesOf("." + propertyName(method)).filter(node => node !== method)
    const calls = uses.map(use => index.ancestors(use)[0] as t.CallExpression)
    const isPlain = method.kind === "method" && !nodesIn(method).some(node => t.isSuper(node))
    return isPlain && calls.every((call, at) => t.isCallExpression(call) && call.callee === uses[at])
        ? calls
        : undefined
}

/** `a.name(b)` becomes `method$name.call(a, b)`. */
function turnIntoFunction(method: t.ClassMethod, calls: t.CallExpression[]): void {
    const name = `method$${propertyName(method)}`
    for (const call of calls) {
        const member = call.callee as t.MemberExpression
        call.arguments.unshift(member.object as t.Expression)
        Object.assign(member, { object: t.identifier(name), property: t.identifier("call") })
    }
    Object.assign(method, { type: "FunctionDeclaration", id: t.identifier(name), key: undefined })
}

/** Each parameter takes a block for as long as its function is defined. A variable takes one only during a call. */
function dropParameters(node: Host): void {
    if (!node.params.length) return
    const variables = node.params.map((name, at) =>
        t.variableDeclarator(
            name as t.Identifier,
            template.expression.ast`arguments[${t.numericLiteral(at)}]`,
        ),
    )
    node.body.body.unshift(t.variableDeclaration("var", variables))
    node.params = []
}

/**
 * A function takes RAM from the time that it is defined. So one that only a rarely run function needs moves inside it,
 * and exists only during the call. A small one that several of them need is copied into each.
 * @param internal The properties that only the library names.
 * @param added The rarely run functions that earlier passes have added.
 */
export function nestRareCode(program: t.Program, origins: Origins, internal: string[], added: Host[]): void {
    const index = new Index(program)
    const nameOf = (node: Host): string => (t.isClassMethod(node) ? propertyName(node) : node.id?.name) ?? ""
    const functions = nodesIn(program).filter(
        (node): node is Host =>
            (t.isClassMethod(node) || (t.isFunctionDeclaration(node) && program.body.includes(node))) &&
            origins.inLibrary(node),
    )
    const isRare = (node: Host): boolean =>
        RARELY_RUN.includes(nameOf(node)) || RARELY_RUN_FILES.test(origins.fileOf(node))
    const hosts = new Set<t.Node>([...added, ...functions.filter(isRare)])

    /** A nested function is a new one at each call, which a comparison would notice. */
    const isCompared = (node: Host): boolean =>
        index.placesOf(nameOf(node)).some(use => t.isBinaryExpression(index.ancestors(use)[0]))

    /** The ancestors of each use, but for those in the function itself. */
    const around = (node: Host, uses: t.Node[]): t.Node[][] =>
        uses.map(use => index.ancestors(use)).filter(each => !each.includes(node))

    function tryToNest(node: Host): boolean {
        const calls = t.isClassMethod(node) ? callsOf(node, index) : undefined
        const [first, ...others] = around(
            node,
            t.isClassMethod(node) ? (calls ?? []) : index.placesOf(nameOf(node)),
        )
        const host = first?.find(each => hosts.has(each) && others.every(other => other.includes(each)))
        // A method of a deferred class stays within reach of what has moved into the class's loader.
        const loader = index.ancestors(node).find(each => hosts.has(each))
        if (!host || (loader && !index.ancestors(host).includes(loader))) return false
        if (calls) turnIntoFunction(node as t.ClassMethod, calls)
        index.move(node, [host as Host])
        return true
    }

    function tryToCopy(node: Host): boolean {
        if (t.isClassMethod(node) || nodesIn(node).length > LARGEST_COPY) return false
        const uses = around(node, index.placesOf(nameOf(node)))
        const users = new Set(uses.map(use => use.find(each => hosts.has(each))))
        if (!users.size || users.has(undefined) || added.includes(node)) return false
        const isOutermost = (user: Host): boolean => !index.ancestors(user).some(each => users.has(each))
        index.move(node, ([...users] as Host[]).filter(isOutermost))
        return true
    }

    const waiting = new Set(
        functions.filter(each =>
            t.isClassMethod(each) ? internal.includes(nameOf(each)) : !isCompared(each),
        ),
    )
    for (let before = -1; before !== waiting.size;) {
        before = waiting.size
        for (const node of waiting) if (tryToNest(node)) waiting.delete(node)
        if (before === waiting.size) for (const node of waiting) if (tryToCopy(node)) waiting.delete(node)
    }
    // What is nested lives only during a call, unless a class's loader holds it.
    const isPassing = (each: t.Node): boolean => hosts.has(each) && !added.includes(each as Host)
    for (const node of hosts) if (!index.ancestors(node).some(isPassing)) dropParameters(node as Host)
}
