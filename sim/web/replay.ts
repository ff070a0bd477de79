import { once } from "node:events"
import type { Panel } from "../chip/panel.js"
import type { Console } from "../cli/console.js"
import { History } from "./history.js"
import { whileServing } from "./server.js"
import { Stage } from "./stage.js"

/** Call it before edges flow. The returned function serves the page until the user interrupts. */
export function recordForWeb(
    panel: Panel,
): (title: string, endNs: number, console: Console) => Promise<void> {
    const history = new History(panel)
    return async (title, endNs, console) => {
        const stage = new Stage(title)
        stage.histories.push(history)
        stage.advance(endNs)
        const stop = console.interrupted()
        await whileServing(stage, console, async () => stop.aborted || (await once(stop, "abort")))
    }
}
