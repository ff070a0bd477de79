import { statSync } from "node:fs"
import { dirname, resolve } from "node:path"
import { setTimeout } from "node:timers/promises"

const POLL_MS = 150

function stamp(path: string): string {
    try {
        const { mtimeMs, size } = statSync(path)
        return `${mtimeMs} ${size}`
    } catch {
        return "gone"
    }
}

/** Notices saves by polling, which also works for editors that replace a file and on shared folders. */
export class Sources {
    private readonly stamps = new Map<string, string>()
    private readonly folders = new Set<string>()

    /** Call it before a build, so that a save during the build still counts. */
    settle(): void {
        for (const folder of this.folders) this.stamps.delete(folder)
        this.folders.clear()
        for (const path of this.stamps.keys()) this.stamps.set(path, stamp(path))
    }

    add(paths: string[]): void {
        for (const path of paths.map(path => resolve(path))) {
            if (!this.stamps.has(path)) this.stamps.set(path, stamp(path))
        }
    }

    /** A failed build lists no sources. The cure may be in a file that its errors name, or in one not made yet. */
    addSuspects(errors: string): void {
        this.add([...errors.matchAll(/^(\S.*?):\d+:\d+: /gm)].map(match => match[1]))
        for (const path of this.stamps.keys()) this.folders.add(dirname(path))
        this.add([...this.folders])
    }

    /** Resolves at the next save, or when stopped. */
    async saved(stop: AbortSignal): Promise<void> {
        while (!stop.aborted && [...this.stamps].every(([path, was]) => stamp(path) === was)) {
            await setTimeout(POLL_MS)
        }
    }
}
