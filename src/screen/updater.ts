import type { BusFailure } from "../bus/bus.js"
import { nothing, wait } from "../clock.js"
import type { Controller } from "../controller/controller.js"
import type { Platform } from "../platform.js"
import { SLOTS } from "./cells.js"
import type { Field, Frame, Rows } from "./frame.js"
import type { LcdOptions } from "./options.js"
import type { Painter } from "./painter.js"

/** How often a display that has failed is looked for, once `onError` has taken the failure. */
const RETRY_MS = 500

/** Alters the frame or the controller's settings. `intact` is false if everything is about to be restored. */
export type Change = (intact: boolean) => Promise<Rows | void>

/**
 * Gives each change its turn on the bus, paints it, and restores the display after a turn that did not finish.
 * @devsWhenUsed
 */
export class Updater {
    private readonly platform: Platform
    /** It is false during a turn, so it stays false after an error, and after a fiber was terminated. */
    private intact: boolean = true
    private reporting: boolean = false
    private retrying: boolean = false
    private endTurn: (() => Promise<void>) | undefined = undefined

    constructor(
        private readonly controller: Controller,
        private readonly frame: Frame,
        private readonly painter: Painter,
        private readonly onError: LcdOptions["onError"],
    ) {
        // Both interpreters find a field sooner than a method.
        this.update = this.update
        this.platform = controller.bus.platform
    }

    /**
     * Makes a change, or puts a text into a field. Resolves to whether the glass is up to date.
     */
    async update(change: Change | Field, text?: string): Promise<boolean> {
        let failure: BusFailure | undefined
        await this.platform.lock()
        const intact = this.intact
        this.intact = false
        try {
            let rows
            if (text === undefined) rows = await (change as Change)(intact)
            else rows = await this.frame.place(text, change as Field)
            if (!intact) await this.restoreAll()
            else if (rows) await this.painter.paint(rows)
            if (this.endTurn) await this.endTurn()
            this.intact = true
        } catch (error) {
            failure = error as BusFailure
        }
        await this.platform.unlock()
        if (failure) await this.handle(failure, change)
        return !failure
    }

    /** Takes a turn behind the frame's back. The next update takes the display back. */
    async bypass(task: () => Promise<void>): Promise<void> {
        const platform = this.platform
        await platform.lock()
        this.intact = false
        try {
            await this.controller.ensureOpen()
            await task()
        } finally {
            await platform.unlock()
        }
    }

    isIntact(): boolean {
        return this.intact
    }

    /** From now on, each turn ends with this. */
    endTurnsWith(task: () => Promise<void>): void {
        this.endTurn = task
    }

    private async restoreAll(): Promise<void> {
        const { controller, painter, platform } = this
        await wait(platform, controller.resetMs)
        await controller.recover()
        for (let slot = 0; slot < SLOTS; slot++) await painter.slots.restoreSlot(slot)
        for (let y = 0; y < controller.spec.rows; y++) {
            await platform.breathe()
            await painter.resendCells(y, 0, controller.spec.columns)
        }
    }

    private async handle(error: BusFailure, change: Change | Field): Promise<void> {
        const { onError, platform } = this
        const self = this
        if (typeof onError !== "function" || !error.isBusFailure) throw error
        if (!this.retrying) {
            this.retrying = true
            platform.after(RETRY_MS, async () => {
                self.retrying = false
                await self.update(nothing)
            })
        }
        // A handler that uses the display must not be called again for that.
        if (change === nothing || this.reporting) return
        this.reporting = true
        try {
            await onError(error)
        } finally {
            this.reporting = false
        }
    }
}
