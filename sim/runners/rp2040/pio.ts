import type { RP2040, RPPIO, StateMachine } from "rp2040js"

/** A stalled or stopped state machine is looked at no more often than this. */
const STALLED_NS = 1000

function pace(mcu: RP2040, pio: RPPIO, machine: StateMachine): { schedule(ns: number): void } {
    const alarm = mcu.clock.createAlarm(() => {
        if (pio.stopped) return
        const cyclesBefore = machine.cycles
        if (machine.enabled) machine.step()
        pio.checkChangedPins()
        const divider = (machine.clockDivInt || 0x10000) + machine.clockDivFrac / 256
        const ns = ((machine.cycles - cyclesBefore) * divider * 1e9) / mcu.clkSys
        alarm.schedule(machine.waiting || !ns ? Math.max(ns, STALLED_NS) : ns)
    })
    return alarm
}

/** Runs the state machines in emulated time. rp2040js runs them on the host's timers, and ignores their dividers. */
export function pacePio(mcu: RP2040): void {
    for (const pio of mcu.pio) {
        const alarms = pio.machines.map(machine => pace(mcu, pio, machine))
        pio.run = () => alarms.forEach(alarm => alarm.schedule(0))
    }
}
