// The workload. It is plain TypeScript, so that the host can check the glass against it.

/** How often each kind of frame is shown: enough for several garbage collections. */
export const FRAMES = 60

/** Every cell differs from that of the frame before. */
function fullFrames(rows: number): string[] {
    if (rows === 2) return ["Boiler 64.5C  ON\nFlow 12.8 l/min ", "Tuesday 14 09:41\nWake-up at 06:30"]
    return [
        "Boiler 64.5C  ON  ok\nFlow 12.8 l/min  low\nReturn 41.0C pump 2 \nService in 112 days.",
        "Tuesday 14 09:41:07 \nWake-up at 06:30:00 \nSunrise 05:32, clear\nHigh 21C, low 9C dry",
    ]
}

/** One cell differs from the frame before. */
function digitFrames(rows: number, unit: string): string[] {
    const frames: string[] = []
    const rest = rows === 2 ? "" : "\nReturn 41.0C pump 2 \nService in 112 days."
    for (let digit = 0; digit < 10; digit++)
        frames.push(`Boiler 64.${digit}${unit} ON\nFlow 12.8 l/min ${rest}`)
    return frames
}

/** The kinds of frame, in the order that they are timed: all cells, one digit, and one digit beside a degree sign. */
export function workload(rows: number): string[][] {
    return [fullFrames(rows), digitFrames(rows, " C"), digitFrames(rows, "°C")]
}
