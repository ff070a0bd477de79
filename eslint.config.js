import js from "@eslint/js"
import globals from "globals"
import typescript from "typescript-eslint"

export default typescript.config(
    { ignores: ["dist", "**/.devicescript"] },
    js.configs.recommended,
    typescript.configs.recommended,
    { files: ["**/*.js"], languageOptions: { globals: globals.node } },
    {
        files: ["src/**/*.ts", "sim/**/*.ts", "bench/**/*.ts"],
        rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
    },
)
