/** Puts back what DeviceScript needs in node_modules, and what every `npm install` removes from there. */
import { copyFileSync, existsSync, mkdirSync, symlinkSync } from "node:fs"
import { devs } from "./devs.js"

// `devs` finds a library only in node_modules, and the examples import this one by name. A link to the whole folder
// would show the compiler each of its own packages by two paths.
const SELF = "node_modules/devicescript-charlcd"
mkdirSync(SELF, { recursive: true })
for (const file of ["package.json", "character-screen.ts"]) copyFileSync(file, `${SELF}/${file}`)
if (!existsSync(`${SELF}/src`)) symlinkSync("../../src", `${SELF}/src`, "junction")

// @devicescript/core and its siblings are not on npm: any build writes them, with the types of boards/.
devs(["build", "--quiet", "src/index.ts"])
