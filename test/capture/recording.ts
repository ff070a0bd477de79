import { join } from "node:path"
import { crc32, deflateRawSync } from "node:zlib"
import { cli, cliJson, scratch } from "../support/cli.js"

const FOUR_BIT = ["RS", "E", "D4", "D5", "D6", "D7"]

/** The levels of named channels over time, and the files that an analyser would save them as. */
export class Recording {
    nowNs = 0
    /** Pairs of a time and the levels from then on. */
    rows = []

    constructor(names, initial = {}) {
        this.names = names
        this.rows.push([0, names.map(name => initial[name] ?? 0)])
    }

    set(changes, thenNs = 0) {
        const [atNs, levels] = this.rows.at(-1)
        if (atNs === this.nowNs) this.rows.pop()
        this.rows.push([this.nowNs, this.names.map((name, index) => changes[name] ?? levels[index])])
        return this.wait(thenNs)
    }

    wait(ns) {
        this.nowNs += ns
        return this
    }

    /** Leaves out everything before a time. */
    from(startNs) {
        const first = this.rows.findLastIndex(([atNs]) => atNs <= startNs)
        this.rows = this.rows.slice(first).map(([atNs, levels]) => [Math.max(atNs - startNs, 0), levels])
        return this.wait(-startNs)
    }

    vcd(names = this.names) {
        const id = index => String.fromCharCode(33 + index)
        return [
            "$timescale 1 ns $end",
            ...names.map((name, index) => `$var wire 1 ${id(index)} ${name} $end`),
            "$enddefinitions $end",
            ...this.rows.flatMap(([atNs, levels]) => [
                `#${atNs}`,
                ...levels.map((level, index) => level + id(index)),
            ]),
            `#${this.nowNs}\n`,
        ].join("\n")
    }

    /** As Saleae Logic saves it: a row for each change, at the next sample. */
    csv(rateHz = 1e9, names = this.names) {
        const seconds = atNs => (Math.ceil((atNs * rateHz) / 1e9) / rateHz).toFixed(9)
        const rows = this.rows.map(([atNs, levels]) => [seconds(atNs), ...levels].join())
        return [["Time [s]", ...names].join(), ...rows, ""].join("\n")
    }

    samples(rateHz) {
        let row = 0
        return Array.from({ length: Math.ceil((this.nowNs * rateHz) / 1e9) }, (_, sample) => {
            while (this.rows[row + 1]?.[0] <= (sample * 1e9) / rateHz) row++
            return this.rows[row][1]
        })
    }

    /** The files of a sigrok session whose channels begin at `firstBit`. */
    session(rateHz, { unitsize = 1, firstBit = 0, chunkBytes = 4096 } = {}) {
        const samples = this.samples(rateHz)
        const bytes = Buffer.alloc(samples.length * unitsize)
        samples.forEach((levels, index) => {
            const word = levels.reduce((sum, level, bit) => sum | (level << (firstBit + bit)), 0)
            bytes.writeUIntLE(word, index * unitsize, unitsize)
        })
        const probes = this.names.map((name, index) => `probe${firstBit + index + 1}=${name}`)
        const device = [
            "capturefile=logic-1",
            `samplerate=${rateHz / 1000} kHz`,
            `unitsize=${unitsize}`,
            ...probes,
        ]
        const files = { version: "2", metadata: `[device 1]\n${device.join("\n")}\n` }
        for (let at = 0; at < bytes.length; at += chunkBytes) {
            files[`logic-1-${at / chunkBytes + 1}`] = bytes.subarray(at, at + chunkBytes)
        }
        return files
    }
}

/** Someone else's 4-bit driver, with every wait in the test's hands. */
export class Driver extends Recording {
    pulseNs = 2000
    byteWaitNs = 100_000

    constructor(names = FOUR_BIT, initial = {}) {
        super(names, initial)
        this.wait(10_000)
    }

    nibble(value, RS = 0, thenNs = 2000) {
        this.set({ RS, D4: value & 1, D5: (value >> 1) & 1, D6: (value >> 2) & 1, D7: value >> 3 }, 2000)
        return this.set({ E: 1 }, this.pulseNs).set({ E: 0 }, thenNs)
    }

    byte(value, RS = 0, thenNs = this.byteWaitNs) {
        return this.nibble(value >> 4, RS).nibble(value & 15, RS, thenNs)
    }

    wake(firstWaitNs = 5e6) {
        return this.nibble(3, 0, firstWaitNs).nibble(3, 0, 2e5).nibble(3, 0, 2e5).nibble(2, 0, 2e5)
    }

    configure(clearWaitNs = 3e6) {
        return this.byte(0x28).byte(0x0c).byte(0x06).byte(0x01, 0, clearWaitNs)
    }

    init() {
        return this.wake().configure()
    }

    print(text) {
        for (const character of text) this.byte(character.charCodeAt(0), 1)
        return this
    }
}

export const hello = () => new Driver().init().print("Hello").byte(0xc0).print("world")
export const HELLO = ["Hello           ", "world           "]

/** @param claimedSize What the directory says that each entry unpacks to, if not the truth. */
export function zip(files, claimedSize?) {
    const words = (...values) => Buffer.from(Uint32Array.from(values).buffer)
    const bodies = []
    const directory = []
    let offset = 0
    for (const [name, content] of Object.entries(files)) {
        const packed = deflateRawSync(content)
        const size = (name.startsWith("logic") && claimedSize) || Buffer.byteLength(content)
        const facts = [
            Buffer.of(20, 0, 0, 0, 8, 0),
            words(0, crc32(content), packed.length, size, name.length),
        ]
        const body = Buffer.concat([words(0x04034b50), ...facts, Buffer.from(name), packed])
        directory.push(
            words(0x02014b50),
            Buffer.of(20, 0),
            ...facts,
            Buffer.alloc(10),
            words(offset),
            Buffer.from(name),
        )
        bodies.push(body)
        offset += body.length
    }
    const listing = Buffer.concat(directory)
    const end = words(0x06054b50, 0, bodies.length * 0x10001, listing.length, offset)
    return Buffer.concat([...bodies, listing, end, Buffer.alloc(2)])
}

export function saved(content) {
    return join(scratch({ capture: content }), "capture")
}

export function check(content, ...options) {
    return cliJson("check", saved(content), "--module", "16x2", ...options)
}

/** The message with which a capture is refused. Anything but one line and status 2 throws. */
export async function refusal(content, ...options) {
    const { status, out, err } = await cli(["check", saved(content), "--module", "16x2", ...options])
    if (status !== 2 || out || !/^error: .*\n$/.test(err)) throw new Error(`status ${status}: ${out}${err}`)
    return err
}
