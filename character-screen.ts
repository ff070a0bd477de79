// An entry of its own, because importing DeviceScript's server package adds code to an application that serves nothing.
export { serveCharacterScreen } from "./src/devicescript/character-screen.js"
