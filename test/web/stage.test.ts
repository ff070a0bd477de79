import assert from "node:assert/strict"
import { join } from "node:path"
import { startApplication } from "../../sim/cli/session.js"
import { FAULT_BUTTONS } from "../../sim/web/faults.js"
import { REPAIR, Stage } from "../../sim/web/stage.js"
import { viewOf } from "../../sim/web/view.js"
import { Board } from "../../sim/wiring/board.js"
import { scratch } from "../support/cli.js"

describe("the page's stage", () => {
    it("offers faults that each reach the chip, and that a refreshing application recovers from", async () => {
        const project = scratch({
            "main.ts": `
                import { pins } from "@dsboard/pico"
                import { SSC2F16DLNW_S, parallelBus, startLcd } from "devicescript-charlcd"
                const bus = parallelBus({ rs: pins.GP2, e: pins.GP3, data: [pins.GP4, pins.GP5, pins.GP6, pins.GP7] })
                const lcd = await startLcd(SSC2F16DLNW_S, bus)
                await lcd.refresh({ everyMs: 1000 })
                await lcd.show("Try to break me")`,
        })
        const [stage, board] = [new Stage(""), new Board()]
        stage.follow(board)
        stage.status = "running"
        const application = await startApplication(join(project, "main.ts"), board, {}, () => {})
        const runFor = ms => application.runUntil(board.clock.nowNs + ms * 1e6)
        const dots = () => viewOf(stage, { display: 0 }).glasses[0].dots
        await runFor(500)
        const intact = dots()
        assert.ok(intact.flat(2).some(Boolean))
        const { steps } = stage.histories[0]
        const nextRefresh = async () => {
            const from = steps.length
            for (let frame = 0; frame < 30 && steps.length === from; frame++) await runFor(100)
            await runFor(300)
            return steps.slice(from).map(step => step.what.description)
        }
        const roundAfter = async action => {
            action()
            return { glass: dots(), transfers: await nextRefresh() }
        }
        const usual = await roundAfter(() => {})
        assert.deepEqual(await roundAfter(() => {}), usual)
        for (const { label } of FAULT_BUTTONS) {
            assert.notDeepEqual(await roundAfter(() => stage.press(0, label)), usual, label)
            stage.press(0, REPAIR)
            await nextRefresh()
            assert.deepEqual(dots(), intact, label)
        }
    })

    it("keeps the last lines of output, and counts the rest", () => {
        const stage = new Stage("")
        for (let line = 1; line <= 250; line++) stage.print(`${line}`)
        const { output, forgottenLines } = viewOf(stage, { display: 0 })
        assert.deepEqual([output[0], output.at(-1), forgottenLines], ["51", "250", 50])
    })
})
