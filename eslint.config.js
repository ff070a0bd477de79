import js from "@eslint/js"
import globals from "globals"
import typescript from "typescript-eslint"

/** Each folder may import only from those after it. */
const HOST =
    "cli web starter node image runners espruino diagram capture verdict parts wiring glass chip".split(" ")
const FIRMWARE = "espruino devicescript self-test instructions screen controller bus charsets".split(" ")

function forbid(files, folders, message) {
    const regex = `^(\\./|(\\.\\./)+)(${folders.join("|")})/`
    return { files, rules: { "no-restricted-imports": ["error", { patterns: [{ regex, message }] }] } }
}

/** The files at the top of `root` are below all of its folders. */
function oneWay(root, order, outside) {
    const message = `Imports in ${root} go one way: ${order.join(", ")}.`
    return [
        forbid([`${root}/*.ts`], [...order, ...outside], message),
        ...order.map((folder, index) =>
            forbid([`${root}/${folder}/**`], [...order.slice(0, index), ...outside], message),
        ),
    ]
}

export default typescript.config(
    oneWay("sim", HOST, ["bench", "test"]),
    oneWay("src", FIRMWARE, ["sim", "bench", "test"]),
    forbid(["bench/**"], ["test"], "The benchmark does not import the tests."),
    // The entries gather what is below them.
    { files: ["{sim,src}/index.ts", "src/{portable,main}.ts"], rules: { "no-restricted-imports": "off" } },
    { ignores: ["dist", "**/.devicescript"] },
    js.configs.recommended,
    typescript.configs.recommended,
    // DeviceScript has no `this` inside an arrow function, and `this.a = this.a` makes a method a field.
    {
        files: ["src/**/*.ts"],
        rules: {
            "@typescript-eslint/no-this-alias": ["error", { allowedNames: ["self"] }],
            "no-self-assign": ["error", { props: false }],
        },
    },
    { rules: { "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }] } },
    { files: ["**/*.js"], ignores: ["sim/web/page/**"], languageOptions: { globals: globals.node } },
    { files: ["sim/web/page/**"], languageOptions: { globals: globals.browser } },
    {
        files: ["src/**/*.ts", "sim/**/*.ts", "bench/**/*.ts", "examples/*.ts"],
        rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
    },
)
