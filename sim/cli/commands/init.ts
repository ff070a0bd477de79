import type { Command } from "commander"
import type { Console } from "../console.js"

export function addInitCommand(_program: Command, _console: Console): void {}
