import { types as t, type NodePath } from "@babel/core"
import { words } from "./ast.js"
import type { Origins } from "./origins.js"

/** Every kind of node that Espruino 2v29 reads as JavaScript does, but for the cases in `problemWith`. */
const UNDERSTOOD = words(`
    ArrayExpression ArrowFunctionExpression AssignmentExpression BinaryExpression BlockStatement BooleanLiteral
    BreakStatement CallExpression CatchClause ClassBody ClassDeclaration ClassExpression ClassMethod
    ConditionalExpression ContinueStatement DebuggerStatement Directive DirectiveLiteral DoWhileStatement
    EmptyStatement ExpressionStatement ForInStatement ForOfStatement ForStatement FunctionDeclaration
    FunctionExpression Identifier IfStatement LogicalExpression MemberExpression NewExpression NullLiteral
    NumericLiteral ObjectExpression ObjectMethod ObjectProperty RegExpLiteral ReturnStatement SequenceExpression
    StringLiteral Super SwitchCase SwitchStatement ThisExpression ThrowStatement TryStatement UnaryExpression
    UpdateExpression VariableDeclaration VariableDeclarator WhileStatement`)

const PLAIN_NAMES: Partial<Record<t.Node["type"], string>> = {
    BigIntLiteral: "BigInt",
    Import: "import()",
    LabeledStatement: "labels",
    MetaProperty: "new.target or import.meta",
    TaggedTemplateExpression: "tagged templates",
}

/** Espruino's regular expressions take what they do not know for plain characters. */
function problemWithPattern({ pattern, flags }: t.RegExpLiteral): string | undefined {
    if (/[^gi]/.test(flags)) return "flags other than g and i"
    if (/[^\0-\x7f]/.test(pattern)) return "characters beyond ASCII"
    const bare = pattern.replace(/\\[^bBkpPu1-9]|\[(\\.|[^\]\\])*\]/g, "_")
    return (
        /\?|\{\d+,?\d*\}|\\.|\)[*+]/.exec(bare)?.[0] ??
        (/\([^)]*\|/.test(bare) ? "| inside a group" : undefined)
    )
}

function problemWith(node: t.Node): string | undefined {
    if (!UNDERSTOOD.includes(node.type)) return `Espruino has no ${PLAIN_NAMES[node.type] ?? node.type}`
    if (t.isFunction(node) && node.generator) return "Espruino has no generators"
    if (t.isIdentifier(node) && /[^\w$]/.test(node.name)) return "Espruino takes only ASCII in names"
    if (t.isClassMethod(node) && (node.computed || !t.isIdentifier(node.key))) {
        return "Espruino needs a plain name for each method of a class"
    }
    if (t.isSwitchStatement(node) && node.cases.slice(0, -1).some(each => !each.test)) {
        return "Espruino needs default to be the last case of a switch"
    }
    if (t.isMemberExpression(node) && t.isSuper(node.object)) {
        return "Espruino can look up super in the wrong class; use it only to call a method of a named class"
    }
    const problem = t.isRegExpLiteral(node) && problemWithPattern(node)
    return problem ? `Espruino's regular expressions have no ${problem}` : undefined
}

/** Refuses any syntax in the finished file that Espruino would reject or misread. */
export function checkSyntax(program: NodePath<t.Program>, origins: Origins): void {
    program.traverse({
        enter({ node }) {
            const problem = problemWith(node)
            if (problem) origins.refuse(node, problem)
        },
    })
}
