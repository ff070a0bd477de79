import { DATA, SIGNALS, type SignalName } from "../chip/signals.js"
import { hex } from "../format.js"
import { UsageError } from "../usage-error.js"
import { canHaveAddress, type PortWiring } from "../wiring/wiring.js"
import type { EdgeSink } from "./capture.js"

/** The bits of the two lines in the levels that the decoder takes. */
export const I2C_LINES = { SDA: 1, SCL: 2 }
/** Travels with the module's signals in the levels that the decoder gives. */
export const BACKLIGHT_OFF = 1 << 16

const { SDA, SCL } = I2C_LINES
const BITS_WITH_ACKNOWLEDGE = 9

/** Turns SDA and SCL into the module's pins behind a PCF8574, which change as it acknowledges each byte. */
export class BackpackDecoder {
    private readonly addressGiven: boolean
    private readonly acknowledged = new Set<number>()
    private lines: number | undefined
    private state: "idle" | "address" | "write" | "read" = "idle"
    private target = 0
    private bits = 0
    private bitCount = 0
    private levels: number | undefined

    constructor(
        private readonly port: PortWiring,
        public address: number | undefined,
        private readonly sink: EdgeSink,
    ) {
        this.addressGiven = address !== undefined
    }

    edge(atNs: number, levels: number, floating: number): void {
        const lines = levels | floating
        const before = this.lines ?? lines
        this.lines = lines
        if (before & lines & SCL) {
            if (!((before ^ lines) & SDA)) return
            this.state = lines & SDA ? "idle" : "address"
            this.bits = this.bitCount = 0
        } else if (lines & SCL && this.state !== "idle") {
            this.bits = (this.bits << 1) | (lines & SDA)
            if (++this.bitCount < BITS_WITH_ACKNOWLEDGE) return
            this.byte(atNs, this.bits >> 1, !(this.bits & 1))
            this.bits = this.bitCount = 0
        }
    }

    /** Throws if the backpack was never written to. */
    end(): void {
        if (this.levels !== undefined) return
        const where = this.addressGiven ? hex(this.address!) : "0x20–0x27 or 0x38–0x3F"
        const others = [...this.acknowledged].map(hex).join(", ")
        throw new UsageError(
            `no device at ${where} took a byte; ` +
                (others
                    ? `the addresses that answered are ${others}: name one with --pins address=…`
                    : "no address was acknowledged: check the address, the sample rate, and that SDA and SCL are not swapped"),
        )
    }

    private byte(atNs: number, byte: number, acknowledged: boolean): void {
        if (this.state === "address") {
            this.target = byte >> 1
            if (acknowledged) this.acknowledged.add(this.target)
            const wanted = this.addressGiven
                ? this.target === this.address
                : canHaveAddress("pcf8574", this.target)
            this.state = !acknowledged || !wanted ? "idle" : byte & 1 ? "read" : "write"
        } else if (this.state === "write" && acknowledged) {
            if (this.target !== (this.address ??= this.target)) {
                throw new UsageError(
                    `the backpack could be at ${hex(this.address)} or ${hex(this.target)}; ` +
                        `say which, in the form --pins address=${hex(this.address)}`,
                )
            }
            this.sink(atNs, (this.levels = this.levelsOf(byte)), 0)
        } else if (this.state === "read" && this.target === this.address && this.levels !== undefined) {
            this.sink(atNs, (this.levels & ~DATA) | (this.levelsOf(byte) & DATA), 0)
        }
    }

    private levelsOf(byte: number): number {
        let levels = 0
        for (const [name, bit] of Object.entries(this.port.lines)) {
            const high = !!(byte & (1 << bit))
            if (name !== "backlight") levels |= high ? SIGNALS[name as SignalName] : 0
            else if (high === !!this.port.backlightActiveLow) levels |= BACKLIGHT_OFF
        }
        return levels
    }
}
