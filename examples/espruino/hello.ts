import { SSC2F16DLNW_S, parallelBus, startLcd } from "devicescript-charlcd/espruino"

const lcd = await startLcd(SSC2F16DLNW_S, parallelBus({ rs: D2, e: D3, data: [D4, D5, D6, D7] }))
await lcd.show("21.5°C\nDoor open")
