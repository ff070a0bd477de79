import { readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { PACKAGE_ROOT } from "../package-root.js"
import { UsageError } from "../usage-error.js"

const FOLDER = join(PACKAGE_ROOT, "boards")
const SUFFIX = ".board.json"

/** How the name of each architecture's image ends. `devs flash` reads an ESP32's flash offset from it. */
const IMAGE_ENDINGS = { rp2040: ".uf2", esp32: "-0x1000.bin", esp32c3: "-0x0.bin" }

/** A file in boards/. */
export interface BoardFile {
    id: string
    text: string
    devName: string
    archId: keyof typeof IMAGE_ENDINGS
    pins: Record<string, number>
}

export function boardIds(): string[] {
    return readdirSync(FOLDER).flatMap(name => (name.endsWith(SUFFIX) ? [name.slice(0, -SUFFIX.length)] : []))
}

/** Finds a board by its name, with or without "lcd_". */
export function findBoard(name: string): BoardFile {
    const id = boardIds().find(id => [id, id.replace("lcd_", "")].includes(name.toLowerCase()))
    if (!id) throw new UsageError(`unknown board "${name}"; use one of ${boardIds().join(", ")}`)
    const text = readFileSync(join(FOLDER, id + SUFFIX), "utf8")
    return { ...JSON.parse(text), id, text }
}

/**
 * The arguments of the two `devs` commands that put an application on a board. Pin names are looked up at run time,
 * in the runtime's own configuration, so a stock runtime will not do: the first command patches the board file into
 * it and appends the application, and the second writes that image.
 */
export function flashCommands(board: BoardFile, application: string): [bundle: string[], flash: string[]] {
    const image = `.devicescript/bin/${board.id}${IMAGE_ENDINGS[board.archId]}`
    const family = board.archId === "rp2040" ? "rp2040" : "esp32"
    return [
        ["bundle", "--board", board.id, "--flash-file", image, application],
        ["flash", family, "--board", board.id, "--file", image],
    ]
}
