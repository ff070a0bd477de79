import type { Panel } from "../../chip/panel.js"
import { driveOfMode } from "../../wiring/board.js"
import type { Host } from "../application.js"
import * as protocol from "./guest/protocol.js"

/** A loop that only ever yields would keep the VM from returning, and virtual time from passing. */
const YIELDS_PER_TURN = 500
/** An emulated pin takes three times the VM steps of a real one, so on faster pins calibration would pass the step limit. */
const SKIP_BELOW_NS = 4000

/** The host's side of the messages that the guest sends. */
export class Bridge {
    /** When the last wait that the application began will end. */
    busyUntilNs = 0
    /** Since the VM last returned to the host. */
    yields = 0
    private readonly displays: Panel[] = []
    /** The level that the guest holds for each pin that has been an input. */
    private readonly inputs = new Map<number, number>()

    constructor(
        private readonly host: Host,
        private readonly pins: Record<string, number>,
    ) {}

    /** Returns false if the buffer is not a message. */
    receive(message: Buffer): boolean {
        if (message.length < protocol.PAYLOAD || message.readUInt32LE(0) !== protocol.MAGIC) return false
        message[protocol.RESULT] = Number(this.answer(message))
        this.busyUntilNs = Math.max(this.busyUntilNs, this.host.board.clock.nowNs)
        return true
    }

    private answer(message: Buffer): number | boolean {
        const { board } = this.host
        const first = message[protocol.FIRST]
        const second = message[protocol.SECOND]
        const number = message.readDoubleLE(protocol.NUMBER)
        const payload = (): Buffer => message.subarray(protocol.PAYLOAD)
        switch (message[protocol.OPERATION]) {
            case protocol.SET_PIN:
                board.setPin(first, driveOfMode(second))
                if (second & 1 && !this.inputs.has(first)) this.inputs.set(first, -1)
                return this.inputsChanged()
            case protocol.SKIP_WRITES:
                board.spendPinOperations(number)
                return this.inputsChanged()
            case protocol.GET_PIN:
                return this.inputs.get(first) ?? 0
            case protocol.WILL_WAKE:
                if (Number.isFinite(number))
                    this.busyUntilNs = Math.max(this.busyUntilNs, board.clock.nowNs + number * 1e6)
                return ++this.yields > YIELDS_PER_TURN
            case protocol.I2C_WRITE:
                return board.i2c.write(first, payload())
            case protocol.I2C_READ: {
                const bytes = board.i2c.read(first, payload().length)
                if (bytes) payload().set(bytes)
                return !!bytes
            }
            case protocol.SPI_WRITE:
                board.spi.hz = number
                board.spi.write(payload())
                return 0
            case protocol.OBSERVE: {
                const { spec, wiring, charset } = JSON.parse(payload().toString())
                return this.displays.push(this.host.observe(spec, wiring, charset)) - 1
            }
            case protocol.DIM:
                this.displays[first].dim(second ? "contrast" : "backlight", number)
                return 0
            default:
                payload().fill(" ").write(JSON.stringify(this.pins))
                return board.pinNs < SKIP_BELOW_NS
        }
    }

    /** The guest reads without asking, so it is given the levels that the very next pin operation would find. */
    private inputsChanged(): boolean {
        const { board } = this.host
        let changed = false
        for (const [pin, before] of this.inputs) {
            const level = board.level(pin, board.clock.nowNs + board.pinNs, false)
            this.inputs.set(pin, level)
            changed ||= level !== before
        }
        return changed
    }
}
