import { fastestNs, now } from "../clock.js"
import type { Bytes, Platform } from "../platform.js"
import { checkEnables, NO_INSTRUCTION, NO_RW, type Bus, type Wiring } from "./bus.js"
import { loopEncoder, ROUND_PAD, type Encode, type Encoder } from "./encoder.js"
import { TRANSACTION_BYTES } from "./i2c.js"
import { mask, type PinMap } from "./pin-map.js"
import type { Target } from "./target.js"

/** Where the port bytes go. */
export interface Outlet {
    write(message: Bytes, count: number): Promise<void>
}

/** An RP2040's I2C times out after 50 ms, and nothing else runs during a message. */
const LONGEST_MESSAGE_NS = 30e6
/** The port bytes around an instruction that move RS, and a register's number. */
const FRAMING_BYTES = 3
const WINDOW_MS = 16
const SHORT_MESSAGES = 8
/** At 1.7 MHz, the fastest that any of these expanders takes. */
const FASTEST_BYTE_NS = 5200

/**
 * A module in 4-bit mode behind an 8-bit port. Each byte sent to the port is one state of the lines. Between
 * transfers the port rests with E and R/W low and RS high, ready for data.
 */
export abstract class ExpanderBus implements Bus {
    readonly wide: boolean = false
    readable!: boolean
    protected map!: PinMap
    /** The resting port with each nibble on the data lines. */
    protected readonly ports: Bytes
    protected rs!: number
    /** The bit of each chip's E. */
    protected enables!: number[]
    /** The port bytes that follow each byte, to fill its execution time. */
    protected pad: number = 0
    private lit!: boolean
    /** A lower bound on the time that one port byte takes. */
    private byteNs!: number
    protected longestRun!: number
    /** These two are made when first needed, and hold until the light or the pace changes. */
    private encodes!: Encode[]
    protected strobes!: Bytes[]

    /** @param header What each message starts with. */
    constructor(
        readonly platform: Platform,
        readonly wiring: Wiring,
        protected readonly outlet: Outlet,
        private readonly header: number[],
        private readonly encoder: Encoder,
    ) {
        // Both interpreters find a field sooner than a method.
        this.send = this.send
        this.ports = platform.bytes(16)
    }

    /** Finds the expander, connects and sits out power-up. Resolves to a lower bound on a port byte's time. */
    protected abstract prepare(executionNs: number, lit: boolean): Promise<number>

    /** Sets the expander up, lowers E without moving another line, and then puts the port at rest. */
    abstract connect(): Promise<void>

    async open(target: Target, executionNs: number, lit: boolean): Promise<void> {
        checkEnables(target, this.map.e2 !== undefined)
        this.lit = lit
        this.useMap(this.map)
        this.byteNs = await this.prepare(executionNs, lit)
        this.pace(executionNs)
    }

    pace(executionNs: number): void {
        const most = Math.min(TRANSACTION_BYTES, LONGEST_MESSAGE_NS / this.byteNs) - FRAMING_BYTES
        // The port byte that raises E again counts towards the execution time.
        const pad = Math.ceil(executionNs / this.byteNs) - 1
        this.pad = pad
        const mostPad = pad && this.encoder !== loopEncoder ? Math.max(pad, ROUND_PAD) : pad
        this.longestRun = Math.max(1, Math.floor(most / (4 + mostPad)) - 1)
        this.encodes = []
        this.strobes = []
    }

    async pulse(chip: number, byte: number): Promise<void> {
        const port = this.ports[byte & 15] - this.rs
        await this.put(this.padded([port, port | this.enables[chip]], port, port + this.rs))
    }

    async send(chip: number, instruction: number, bytes: Bytes, from: number, to: number): Promise<void> {
        if (to - from > this.longestRun) return await this.sendInParts(chip, instruction, bytes, from, to)
        const encode = this.encodes[chip] || this.createEncode(chip)
        const message = encode(instruction, bytes, from, to)
        await this.outlet.write(message, message.length)
    }

    async read(_chip: number, _data: boolean, _count: number): Promise<Bytes> {
        throw new Error(NO_RW)
    }

    async setBacklight(red: number, green: number, blue: number): Promise<void> {
        await this.setLight(red + green + blue > 0)
    }

    protected async setLight(lit: boolean): Promise<void> {
        if (this.map.backlight === undefined) throw new Error("the map has no backlight bit")
        if (lit !== this.lit) {
            this.lit = lit
            this.useMap(this.map)
        }
        await this.put([this.ports[0]])
    }

    protected useMap(map: PinMap): void {
        const { ports } = this
        this.map = map
        this.encodes = []
        this.strobes = []
        this.readable = map.rw !== undefined
        this.rs = mask(map.rs)
        this.enables = map.e2 === undefined ? [mask(map.e)] : [mask(map.e), mask(map.e2)]
        ports[0] = this.rs | (this.lit === !map.backlightActiveLow ? mask(map.backlight) : 0)
        for (let line = 0, count = 1; line < 4; line++, count *= 2)
            for (let n = 0; n < count; n++) ports[count + n] = ports[n] | (1 << map.data[line])
    }

    /** A port with the backlight as it should be, and nothing else moved. */
    protected withLight(port: number): number {
        const light = mask(this.map.backlight)
        return (port & ~light) | (this.ports[0] & light)
    }

    /** Appends a port that is held for as long as an instruction takes, and then a last one. */
    protected padded(ports: number[], held: number, last: number): number[] {
        for (let n = this.pad + 1; n; n--) ports.push(held)
        ports.push(last)
        return ports
    }

    protected compose(ports: number[]): Bytes {
        let end = this.header.length
        const message = this.platform.bytes(end + ports.length)
        if (end) message[0] = this.header[0]
        for (const port of ports) message[end++] = port
        return message
    }

    protected async put(ports: number[]): Promise<void> {
        const message = this.compose(ports)
        await this.outlet.write(message, message.length)
    }

    /** Times writes of the resting port. */
    protected async measureByteNs(): Promise<number> {
        const { outlet, platform } = this
        const idle = platform.bytes(TRANSACTION_BYTES)
        const copy = platform.copier(idle)
        idle[0] = this.ports[0]
        for (let n = 1; n < idle.length; n *= 2) copy(n, idle, 0, Math.min(n, idle.length - n))
        if (this.header.length) idle[0] = this.header[0]
        const ns = await fastestNs(platform, WINDOW_MS, async count => {
            // The first byte may be the header, so it is not counted.
            for (; count > 0; count -= idle.length - 1)
                await outlet.write(idle, Math.min(count + 1, idle.length))
        })
        // On a fast bus an interpreter's time for each message is a large share of that, and none of it pads a run.
        const start = await now(platform)
        for (let n = SHORT_MESSAGES; n; n--) await outlet.write(idle, 2)
        const messageNs = (((await now(platform)) - start + 1) * 1e6) / SHORT_MESSAGES
        return Math.max(ns - messageNs / idle.length, FASTEST_BYTE_NS)
    }

    private async sendInParts(
        chip: number,
        instruction: number,
        bytes: Bytes,
        from: number,
        to: number,
    ): Promise<void> {
        for (; from < to; from += this.longestRun) {
            await this.send(chip, instruction, bytes, from, Math.min(from + this.longestRun, to))
            await this.platform.breathe()
            instruction = NO_INSTRUCTION
        }
    }

    private createEncode(chip: number): Encode {
        const { header, ports, rs, pad, encoder } = this
        this.encodes[chip] = encoder(this.platform, { header, ports, rs, e: this.enables[chip], pad })
        return this.encodes[chip]
    }
}
