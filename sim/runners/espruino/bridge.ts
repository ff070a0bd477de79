import type { Wiring } from "../../../src/bus/bus.js"
import type { ModuleSpec } from "../../../src/controller/module.js"
import type { Panel } from "../../chip/panel.js"
import type { Host } from "../application.js"
import type { Operations, Reply, Request } from "./protocol.js"

/** The host's side of the stand-ins: it replays their pin writes into the board, and does what they ask. */
export class Bridge {
    finished = false
    /** What the application threw. */
    error: string | undefined
    private readonly operations: Operations
    private result: unknown

    constructor(private readonly host: Host) {
        const { board } = host
        const displays: Panel[] = []
        this.operations = {
            sync: () => {},
            readPin: gpio => board.readPin(gpio),
            setupI2c: kHz => (board.i2c.kHz = board.options.i2cKHz ?? kHz),
            writeI2c: (address, bytes) => board.i2c.write(address, bytes),
            readI2c: (address, count) => {
                const bytes = board.i2c.read(address, count)
                return bytes && [...bytes]
            },
            writeSpi: (hz, bytes) => {
                board.spi.hz = hz
                board.spi.write(bytes)
            },
            observe: (spec, wiring, charset) =>
                displays.push(host.observe(spec as ModuleSpec, wiring as Wiring, charset ?? undefined)) - 1,
            dim: (display, output, duty) => displays[display].dim(output, duty),
            print: line => line.split("\n").forEach(each => host.print(each)),
            end: error => {
                this.finished = true
                this.error = error ?? undefined
            },
        }
    }

    receive({ changes, nowNs, pinOperations, operation, args }: Request): void {
        const { board } = this.host
        for (const [atNs, gpio, drive] of changes) {
            board.clock.nowNs = atNs
            board.setPins([[gpio, drive]])
        }
        board.clock.nowNs = nowNs
        board.pinOperations += pinOperations
        this.result = (this.operations[operation] as (...args: unknown[]) => unknown)(...args)
    }

    /** The reply to the last request, which lets the guest run until a time. */
    reply(limitNs: number): Reply {
        const { clock, pinNs } = this.host.board
        return { result: this.result, nowNs: clock.nowNs, pinNs, limitNs }
    }
}
