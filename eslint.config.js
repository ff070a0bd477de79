import js from "@eslint/js"
import globals from "globals"
import typescript from "typescript-eslint"

export default typescript.config(
    { ignores: ["dist", "**/.devicescript"] },
    js.configs.recommended,
    typescript.configs.recommended,
    // DeviceScript has no `this` inside an arrow function.
    {
        files: ["src/**/*.ts"],
        rules: { "@typescript-eslint/no-this-alias": ["error", { allowedNames: ["self"] }] },
    },
    { rules: { "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }] } },
    { files: ["**/*.js"], ignores: ["sim/web/page/**"], languageOptions: { globals: globals.node } },
    { files: ["sim/web/page/**"], languageOptions: { globals: globals.browser } },
    {
        files: ["src/**/*.ts", "sim/**/*.ts", "bench/**/*.ts", "examples/*.ts"],
        rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
    },
)
