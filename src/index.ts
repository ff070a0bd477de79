export * from "./portable.js"
export * from "./devicescript/buses.js"
export { pwm } from "./devicescript/pwm.js"
