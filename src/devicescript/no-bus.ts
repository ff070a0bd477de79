import type { Bus } from "../bus/bus.js"
import { nothing } from "../clock.js"
import type { Bytes } from "../platform.js"
import { platform } from "./platform.js"

async function zeros(_chip: number, _data: boolean, count: number): Promise<Bytes> {
    return platform.bytes(count)
}

/** Stands in for any bus in the plain simulator, so that an application runs there unchanged. */
export function noBus(): Bus {
    return {
        platform: platform,
        open: nothing,
        connect: nothing,
        pulse: nothing,
        send: nothing,
        read: zeros,
        setBacklight: nothing,
    } as Partial<Bus> as Bus
}
