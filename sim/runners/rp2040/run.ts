import { Simulator, type RP2040 } from "rp2040js"
import { hex } from "../../format.js"
import type { Board } from "../../wiring/board.js"
import type { Application, Host } from "../application.js"
import { Gpio } from "./gpio.js"
import { loadBootrom, loadUf2 } from "./images.js"
import { connectI2c, connectSpi, connectUarts } from "./serial.js"

/** Firmware never ends, so it counts as finished once it has left the display alone for this long. */
const QUIET_NS = 5e9
/** The ADC input that a Pico has on a third of VSYS, and its reading at 5 V. At zero, firmware assumes a Pico W. */
const VSYS_CHANNEL = 3
const VSYS_READING = 2068

/** Firmware on an emulated RP2040, whose pins, I2C and SPI are the board's. */
export class Firmware implements Application {
    readonly mcu: RP2040
    readonly sources: string[]
    crash: string | undefined
    private readonly clock: Simulator["clock"]
    private readonly board: Board
    private readonly gpio: Gpio
    private endNs: number

    constructor(
        file: string,
        host: Pick<Host, "board" | "print">,
        bootromFile: string | undefined,
        forNs = 0,
    ) {
        const { rp2040: mcu, clock } = new Simulator()
        this.mcu = mcu
        this.clock = clock
        this.board = host.board
        this.sources = [file]
        this.endNs = Math.max(forNs, QUIET_NS)

        loadBootrom(mcu, bootromFile)
        mcu.core.PC = loadUf2(mcu, file)
        mcu.adc.channelValues[VSYS_CHANNEL] = VSYS_READING
        const ignore = (): void => {}
        mcu.logger = { debug: ignore, info: ignore, warn: ignore, error: (_, message) => this.fail(message) }
        mcu.onBreak = () => this.fail("a breakpoint, as after a panic or a failed assertion")

        this.gpio = new Gpio(mcu, host.board)
        connectI2c(mcu, host.board)
        connectSpi(mcu, host.board)
        connectUarts(mcu, host.print)
        for (const panel of host.board.panels)
            panel.onTransfer(({ atNs }) => (this.endNs = Math.max(this.endNs, atNs + QUIET_NS)))
    }

    get finished(): boolean {
        return this.crash !== undefined || this.clock.nanos >= this.endNs
    }

    runUntil(atNs: number): void {
        const { clock, gpio, mcu } = this
        const { core } = mcu
        while (clock.nanos < atNs && !this.finished) {
            if (core.waiting) this.sleep(Math.min(atNs, this.endNs))
            else clock.tick((core.executeInstruction() * 1e9) / mcu.clkSys)
            if (gpio.changed.length) gpio.flush()
        }
        this.board.clock.nowNs = Math.round(clock.nanos)
    }

    private sleep(untilNs: number): void {
        const ns = this.clock.nanosToNextAlarm
        // rp2040js can leave the core waiting with no alarm armed. Waking early is always allowed.
        if (!ns) this.mcu.core.waiting = false
        this.clock.tick(Math.min(ns, untilNs - this.clock.nanos))
    }

    private fail(cause: string): void {
        this.crash ??= `${cause}, at ${hex(this.mcu.core.PC - 2)}`
    }
}

/**
 * Starts a UF2 file on an emulated RP2040. The modules must be on the board already.
 * @param forNs How long it runs at least, however quiet it is.
 */
export async function loadFirmware(
    file: string,
    host: Host,
    bootromFile: string | undefined,
    forNs?: number,
): Promise<Application> {
    return new Firmware(file, host, bootromFile, forNs)
}
