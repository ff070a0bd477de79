interface Timer {
    dueNs: number
    /** A background timer fires when time passes it, but does not make time pass. */
    background: boolean
    fire: () => void
}

/** Virtual time. It jumps to the next sleeper once every running task is waiting. */
export class VirtualClock {
    nowNs = 0
    private timers: Timer[] = []
    private scheduled = false

    sleepUntil(dueNs: number, background = false): Promise<void> {
        if (dueNs <= this.nowNs) return Promise.resolve()
        return new Promise(fire => {
            this.timers.push({ dueNs, background, fire })
            this.timers.sort((a, b) => a.dueNs - b.dueNs)
            this.schedule()
        })
    }

    private schedule(): void {
        if (this.scheduled || this.timers.every(timer => timer.background)) return
        this.scheduled = true
        setImmediate(() => {
            const [timer] = this.timers.splice(0, 1)
            this.nowNs = Math.max(this.nowNs, timer.dueNs)
            this.scheduled = false
            timer.fire()
            this.schedule()
        })
    }
}
