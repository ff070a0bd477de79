/** Puts back what DeviceScript needs in node_modules, and what every `npm install` removes from there. */
import { existsSync, symlinkSync } from "node:fs"
import { devs } from "./devs.js"

// `devs` finds a library only in node_modules, and the examples import this one by name.
const SELF = "node_modules/devicescript-charlcd"
if (!existsSync(SELF)) symlinkSync("..", SELF, "junction")

// @devicescript/core and its siblings are not on npm: any build writes them, with the types of boards/.
devs(["build", "--quiet", "src/index.ts"])
