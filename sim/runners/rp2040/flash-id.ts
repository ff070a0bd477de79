import type { RP2040 } from "rp2040js"

const SSI_BASE = 0x18000000
const SSI_DATA = 0x60
const READ_UNIQUE_ID = 0x4b
/** What comes back for the command, its four dummy bytes and the eight of the ID. */
const ANSWER = Buffer.from("\0\0\0\0\0charlcd1")

/** Gives the flash chip a unique ID. With the zeros of rp2040js, DeviceScript never finds its own services. */
export function giveFlashId(mcu: RP2040): void {
    const ssi = mcu.findPeripheral(SSI_BASE)
    const [read, write] = [ssi.readUint32.bind(ssi), ssi.writeUint32.bind(ssi)]
    let pending: number[] = []
    ssi.writeUint32 = (offset, value) => {
        if (offset === SSI_DATA && value === READ_UNIQUE_ID) pending = [...ANSWER]
        write(offset, value)
    }
    ssi.readUint32 = offset => (offset === SSI_DATA ? pending.shift() : undefined) ?? read(offset)
}
