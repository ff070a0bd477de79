import { findModule } from "../../sim/catalogue.js"
import { Board } from "../../sim/wiring/board.js"
import { standardWiring } from "../../sim/wiring/wiring.js"
import { MS } from "../support/hand.js"

/** A module on a board whose power-up is over. `wait` lets time pass. */
export function bench(bus, { module = "16x2", wiring = {}, ...options } = {}) {
    const board = new Board(options)
    const spec = findModule(module)()
    const panel = board.attach(spec, { ...standardWiring(spec, bus), ...wiring })
    const wait = ns => (board.clock.nowNs += ns)
    wait(40 * MS)
    return { board, panel, wait }
}
