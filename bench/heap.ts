import type { RP2040 } from "rp2040js"

const RAM_START = 0x20000000
const FREE = 0x01
const END_HEADER = 0x4f000001
/** Offsets in the collector's state: `{ first_free, first_chunk, num_alloc, gc_threshold, curr_alloc, ctx }`. */
const [FIRST_CHUNK, THRESHOLD, ALLOCATED] = [4, 12, 16]
const CHUNK_HEADER_BYTES = 8

/** The DeviceScript runtime's heap. It is found by its shape, so any build will do. */
export class Heap {
    private constructor(
        private readonly mcu: RP2040,
        private readonly collector: number,
    ) {}

    /** Looks for a collector whose one chunk, `{ next, end, blocks… }`, is four times its threshold. */
    static find(mcu: RP2040): Heap | undefined {
        const last = RAM_START + mcu.sram.length - 24
        const inRam = (address: number): boolean =>
            address >= RAM_START && address < last && address % 4 === 0
        for (let collector = RAM_START; collector < last; collector += 4) {
            const chunk = mcu.readUint32(collector + FIRST_CHUNK)
            if (!inRam(chunk) || mcu.readUint32(chunk)) continue
            const end = mcu.readUint32(chunk + 4)
            if (!inRam(end) || mcu.readUint32(end) !== END_HEADER) continue
            if (mcu.readUint32(collector + THRESHOLD) === (end + 4 - chunk) >> 4)
                return new Heap(mcu, collector)
        }
        return undefined
    }

    collectAtNextAllocation(): void {
        this.mcu.writeUint32(this.collector + ALLOCATED, this.mcu.readUint32(this.collector + THRESHOLD) + 1)
    }

    /** Each block starts with its tag in the top byte and its length in words below. */
    usedBytes(): number {
        let used = 0
        let block = this.mcu.readUint32(this.collector + FIRST_CHUNK) + CHUNK_HEADER_BYTES
        for (let header; (header = this.mcu.readUint32(block)) !== END_HEADER;) {
            const bytes = (header & 0xffffff) * 4
            if (header >>> 24 !== FREE) used += bytes
            block += bytes
        }
        return used
    }
}
