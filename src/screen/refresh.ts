import { wait } from "../clock.js"
import type { Controller } from "../controller/controller.js"
import type { Painter } from "./painter.js"

export const DONE = -1
const LONGEST_PIECE = 20

/**
 * One refresh, cut into short steps between which the display can be used. It mends everything. Where it can
 * read back, it checks first and after that, and a display that passes the first check only has its modes set.
 * @devsWhenUsed
 */
export class Refresh {
    foundCorruption: boolean = false
    private pass: "check" | "modes" | "settle" | "wake" | "mend" | "recheck"
    /** The steps of a pass are the link or the modes, each slot that has been used, and each piece of a row. */
    private step: number = 0
    private slots: number = 0
    /** A row is two pieces if it is halved, or would take too long. */
    private readonly pieces: number

    constructor(
        private readonly controller: Controller,
        private readonly painter: Painter,
    ) {
        this.pass = controller.bus.readable ? "check" : "settle"
        this.pieces = controller.spec.halved || controller.spec.columns > LONGEST_PIECE ? 2 : 1
    }

    async finish(): Promise<void> {
        const platform = this.controller.bus.platform
        for (let ms; (ms = await this.advance()) !== DONE;) {
            if (ms > 0) await wait(platform, ms)
            else await platform.breathe()
        }
    }

    /** Takes a step, and returns how many milliseconds must pass before the next, or DONE. */
    async advance(): Promise<number> {
        const { controller, pass } = this
        if (pass === "modes") {
            await controller.command(controller.functionSet)
            await controller.setModes(false, false)
            return DONE
        }
        if (pass === "settle") {
            this.pass = "wake"
            return controller.resetMs
        }
        if (pass === "wake") {
            await controller.wake(false, false)
            this.pass = "mend"
            return 0
        }
        if (!(await this.visit(this.step++, pass === "mend"))) {
            if (pass === "recheck") controller.fail("does not keep what is written", "run the self-test")
            this.foundCorruption = true
            this.step = Infinity
        }
        if (this.step <= this.slots + this.pieces * controller.spec.rows) return 0
        this.step = 0
        this.pass = pass === "mend" ? "recheck" : this.foundCorruption ? "settle" : "modes"
        return pass === "check" || (pass === "mend" && this.foundCorruption) ? 0 : DONE
    }

    /** Sends a part again, or reads it back. Returns false if it is not as it was left. */
    private async visit(step: number, mend: boolean): Promise<boolean> {
        const { controller, painter, pieces } = this
        const piece = step - 1 - this.slots
        if (!step) {
            this.slots = painter.slots.firstUnused()
            if (!mend) return await controller.isInStep()
            await controller.setModes(false, false)
        } else if (piece < 0) {
            if (!mend) return await painter.slots.verifySlot(step - 1)
            await painter.slots.restoreSlot(step - 1)
        } else {
            let y = piece
            let from = 0
            let to = controller.spec.columns
            if (pieces > 1) {
                y = piece >> 1
                if (piece & 1) from = to >> 1
                else to >>= 1
            }
            if (!mend) return painter.hasSent(y, from, await controller.readCells(y, from, to - from))
            await painter.resendCells(y, from, to)
        }
        return true
    }
}
