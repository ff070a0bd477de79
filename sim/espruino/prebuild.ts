/** Part of `npm run build`: writes the modules for plain JavaScript users. */
import { mkdirSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { PACKAGE_ROOT } from "../package-root.js"
import { buildModule, MODULES } from "./modules.js"

const folder = join(PACKAGE_ROOT, "dist/espruino")
mkdirSync(folder, { recursive: true })
for (const name of Object.keys(MODULES)) {
    const code = await buildModule(name)
    writeFileSync(join(folder, name + ".js"), code)
    console.log(`dist/espruino/${name}.js: ${code.length} bytes`)
}
