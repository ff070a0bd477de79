import type { Core } from "../chip/core.js"

type Registers = Record<string, number | boolean>

/** Copies of a core's registers and memories in numbered slots. Saving allocates nothing: it happens for every byte. */
export class Snapshots {
    private readonly names: string[]
    private readonly registers: Float64Array
    private readonly memories: Uint8Array
    private readonly memorySize: number

    constructor(
        private readonly core: Core,
        slots: number,
    ) {
        this.names = Object.entries(core)
            .filter(([, value]) => typeof value === "number" || typeof value === "boolean")
            .map(([name]) => name)
        this.memorySize = core.ddram.length + core.cgram.length
        this.registers = new Float64Array(slots * this.names.length)
        this.memories = new Uint8Array(slots * this.memorySize)
    }

    save(slot: number): void {
        const { core, names } = this
        for (let index = 0; index < names.length; index++) {
            this.registers[slot * names.length + index] = +(core as unknown as Registers)[names[index]]
        }
        this.memories.set(core.ddram, slot * this.memorySize)
        this.memories.set(core.cgram, slot * this.memorySize + core.ddram.length)
    }

    load(slot: number): Core {
        const copy = Object.create(this.core)
        for (const [index, name] of this.names.entries()) {
            const value = this.registers[slot * this.names.length + index]
            copy[name] = typeof copy[name] === "boolean" ? !!value : value
        }
        const memory = this.memories.slice(slot * this.memorySize, (slot + 1) * this.memorySize)
        copy.ddram = memory.subarray(0, this.core.ddram.length)
        copy.cgram = memory.subarray(this.core.ddram.length)
        return copy
    }
}
