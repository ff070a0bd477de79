import { readFileSync, statSync } from "node:fs"
import type { RP2040 } from "rp2040js"
import { hex } from "../../format.js"
import { UsageError } from "../../usage-error.js"

const BLOCK_BYTES = 512
const HEADER_BYTES = 32
const MAX_PAYLOAD_BYTES = 476
const MAGIC = [
    [0, 0x0a324655],
    [4, 0x9e5d5157],
    [508, 0x0ab16f30],
]
const NOT_MAIN_FLASH = 0x1
const HAS_FAMILY = 0x2000
const RP2040_FAMILY = 0xe48bff56
const RP2350_FAMILIES = [0xe48bff59, 0xe48bff5a, 0xe48bff5b]

const FLASH_START = 0x10000000
const RAM_START = 0x20000000

const ROM_BYTES = 16384
const ROM_MAGIC_AT = 0x10
const ROM_MAGIC = "Mu\x01"
const ROM_HELP = "a raw binary of 16384 bytes; docs/rp2040.md says where to get it"

/** The blocks of a UF2 file that an RP2040 would take. Like the chip, it passes over those of other families. */
function rp2040Blocks(file: string): Buffer[] {
    const bytes = readFileSync(file)
    const blocks = Array.from({ length: Math.ceil(bytes.length / BLOCK_BYTES) }, (_, index) =>
        bytes.subarray(index * BLOCK_BYTES, (index + 1) * BLOCK_BYTES),
    )
    const damaged = blocks.findIndex(
        block =>
            block.length < BLOCK_BYTES ||
            MAGIC.some(([at, magic]) => block.readUInt32LE(at) !== magic) ||
            block.readUInt32LE(16) > MAX_PAYLOAD_BYTES,
    )
    if (!blocks.length || damaged === 0)
        throw new UsageError(`${file} is not a UF2 file; give the file that you would copy to a Pico`)
    if (damaged > 0) throw new UsageError(`${file} is damaged or cut short at byte ${damaged * BLOCK_BYTES}`)

    const families = blocks.map(block => (block.readUInt32LE(8) & HAS_FAMILY ? block.readUInt32LE(28) : 0))
    if (!families.includes(RP2040_FAMILY)) {
        const chip = families.some(family => RP2350_FAMILIES.includes(family))
            ? "an RP2350"
            : families[0]
              ? `UF2 family ${hex(families[0])}`
              : "an unnamed chip"
        throw new UsageError(`${file} is firmware for ${chip}, not for an RP2040`)
    }
    return blocks.filter(
        (block, index) => families[index] === RP2040_FAMILY && !(block.readUInt32LE(8) & NOT_MAIN_FLASH),
    )
}

/** Copies a UF2 file into flash or RAM, and returns the address that it starts at. */
export function loadUf2(mcu: RP2040, file: string): number {
    let lowest = Infinity
    for (const block of rp2040Blocks(file)) {
        const address = block.readUInt32LE(12)
        const payload = block.subarray(HEADER_BYTES, HEADER_BYTES + block.readUInt32LE(16))
        const [memory, offset] =
            address < RAM_START ? [mcu.flash, address - FLASH_START] : [mcu.sram, address - RAM_START]
        if (offset < 0 || offset + payload.length > memory.length)
            throw new UsageError(`${file} writes to ${hex(address)}, which is not the RP2040's flash or RAM`)
        memory.set(payload, offset)
        lowest = Math.min(lowest, address)
    }
    if (lowest !== FLASH_START && !(lowest >= RAM_START && lowest < Infinity))
        throw new UsageError(`${file} has no boot code at ${hex(FLASH_START)}; give the whole firmware`)
    return lowest
}

export function loadBootrom(mcu: RP2040, file: string | undefined): void {
    if (!file) throw new UsageError(`firmware needs the RP2040's boot ROM: --bootrom takes ${ROM_HELP}`)
    const stats = statSync(file, { throwIfNoEntry: false })
    if (!stats?.isFile()) throw new UsageError(`there is no file ${file}; --bootrom takes ${ROM_HELP}`)
    const bytes = stats.size <= ROM_BYTES ? readFileSync(file) : undefined
    if (bytes?.toString("latin1", ROM_MAGIC_AT, ROM_MAGIC_AT + ROM_MAGIC.length) !== ROM_MAGIC)
        throw new UsageError(`${file} is not an RP2040 boot ROM; --bootrom takes ${ROM_HELP}`)
    const rom = new Uint8Array(ROM_BYTES)
    rom.set(bytes)
    mcu.loadBootrom(new Uint32Array(rom.buffer))
}
