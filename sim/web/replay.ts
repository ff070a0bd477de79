import { once } from "node:events"
import { createServer } from "node:http"
import type { AddressInfo } from "node:net"
import type { Panel } from "../chip/panel.js"
import type { Console } from "../cli/console.js"
import { drawPng } from "../glass/png.js"

/** Call it before edges flow. The returned function serves the page until the user interrupts. */
export function recordForWeb(
    panel: Panel,
): (title: string, endNs: number, console: Console) => Promise<void> {
    return async (_title, _endNs, console) => {
        const stop = console.interrupted()
        const server = createServer((_, response) => response.end(drawPng([panel]))).listen(0, "127.0.0.1")
        await once(server, "listening")
        console.err(`Serving http://127.0.0.1:${(server.address() as AddressInfo).port}/ until Ctrl-C.\n`)
        if (!stop.aborted) await once(stop, "abort")
        server.close()
        server.closeAllConnections()
    }
}
