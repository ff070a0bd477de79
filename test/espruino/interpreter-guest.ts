/** Built for the real interpreter, where it puts the stand-ins in place and talks to the test through two pipes. */
import { hardware } from "../../sim/runners/espruino/guest/hardware.js"
import { Link } from "../../sim/runners/espruino/guest/link.js"
import { Timers } from "../../sim/runners/espruino/guest/timers.js"

const fs = require("fs") // eslint-disable-line @typescript-eslint/no-require-imports
const replies = E.openFile("replies", "r")

const link = new Link(request => {
    fs.appendFileSync("requests", JSON.stringify(request) + "\n")
    return JSON.parse(replies.read(parseInt(replies.read(8), 10)))
})
const timers = new Timers(link)
const print = (...values) => link.ask("print", values.join(" "))
const standIns = { ...hardware(link), ...timers.globals(), print, console: { log: print } }
for (const name in standIns) global[name] = standIns[name]

global.runApplication = application => {
    try {
        application()
        while (timers.runNext());
        link.ask("end", null)
    } catch (error) {
        link.ask("end", "" + error)
    }
}
