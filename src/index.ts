export * from "./portable.js"
export * from "./devicescript/buses.js"
export { serveCharacterScreen } from "./devicescript/character-screen.js"
export { pwm } from "./devicescript/pwm.js"
