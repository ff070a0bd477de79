import type { Command } from "commander"
import type { Console } from "../console.js"

export function addBuildCommand(_program: Command, _console: Console): void {}
