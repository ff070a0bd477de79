import { spawnSync } from "node:child_process"
import { createRequire } from "node:module"

const DEVS = createRequire(import.meta.url).resolve("@devicescript/cli/devicescript")

/** Runs DeviceScript's command line, and ends this process if it fails. */
export function devs(args) {
    const { status } = spawnSync(process.execPath, [DEVS, ...args], { stdio: "inherit" })
    if (status !== 0) process.exit(status ?? 1)
}
