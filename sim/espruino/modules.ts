import { join } from "node:path"
import { buildForEspruino } from "./build.js"
import { LIBRARY } from "./origins.js"

/** The ready-built modules, by the name that `require` takes, and the entry of each. */
export const MODULES: Record<string, string> = { charlcd: "index.ts", "charlcd-hd44780": "hd44780.ts" }

export async function buildModule(name: string): Promise<string> {
    const { code } = await buildForEspruino(join(LIBRARY, "espruino", MODULES[name]), { isModule: true })
    return code + "\n"
}
