/** The package on Node: the driver, and the emulator to run it on. */
export * from "../src/portable.js"
export type { Transfer } from "./chip/chip.js"
export type { Fault } from "./chip/faults.js"
export type { Violation } from "./chip/violations.js"
export type { Glass } from "./glass/glass.js"
export * from "./node/buses.js"
export { emulate, type EmulatedDisplay, type EmulateOptions } from "./node/emulate.js"
export { startLcd } from "./node/start.js"
