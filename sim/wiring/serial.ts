import type { VirtualClock } from "./clock.js"

/** A device's side of I2C. Each byte comes with the time of its acknowledge. */
export interface I2cTarget {
    /** Returns whether the device acknowledges its address. */
    start(atNs: number, reading: boolean): boolean
    write(atNs: number, byte: number): void
    read(atNs: number): number
}

/** A device's side of SPI. Each byte comes with the time of its eighth clock. */
export interface SpiTarget {
    shift(atNs: number, byte: number): void
}

const CLOCKS_PER_BYTE = 9

/** An I2C bus that takes the time its clock needs and no more, which is the hardest case for a driver. */
export class I2cBus {
    readonly targets = new Map<number, I2cTarget>()
    /** What has crossed the bus, address bytes included. */
    bytes = 0
    transactions = 0

    constructor(
        private readonly clock: VirtualClock,
        public kHz: number,
    ) {}

    /** Returns whether a device acknowledged. */
    write(address: number, bytes: Iterable<number>): boolean {
        const target = this.start(address, false)
        if (target) for (const byte of bytes) target.write(this.nextByte(), byte)
        return !!target
    }

    read(address: number, count: number): Uint8Array | undefined {
        const target = this.start(address, true)
        return target && Uint8Array.from({ length: count }, () => target.read(this.nextByte()))
    }

    private start(address: number, reading: boolean): I2cTarget | undefined {
        this.transactions++
        const atNs = this.nextByte()
        const target = this.targets.get(address)
        return target?.start(atNs, reading) ? target : undefined
    }

    private nextByte(): number {
        this.bytes++
        return (this.clock.nowNs += Math.round((CLOCKS_PER_BYTE * 1e6) / this.kHz))
    }
}

export class SpiBus {
    readonly targets: SpiTarget[] = []
    hz = 1e6
    bytes = 0

    constructor(private readonly clock: VirtualClock) {}

    write(bytes: Iterable<number>): void {
        for (const byte of bytes) {
            this.bytes++
            this.clock.nowNs += Math.round(8e9 / this.hz)
            for (const target of this.targets) target.shift(this.clock.nowNs, byte)
        }
    }
}
