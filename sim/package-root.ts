import { realpathSync } from "node:fs"
import { createRequire } from "node:module"
import { dirname } from "node:path"

/** The folder of this package, whether it runs from its sources or from `dist`. */
export const PACKAGE_ROOT = dirname(
    realpathSync(createRequire(import.meta.url).resolve("devicescript-charlcd/package.json")),
)
