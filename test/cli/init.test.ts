import assert from "node:assert/strict"
import { readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { cli, cliJson, scratch } from "../support/cli.js"

const SOURCE = "git+https://example.com/charlcd.git"
const init = (folder, ...options) => cli(["init", folder, "--from", SOURCE, ...options])
const read = (folder, path) => readFileSync(join(folder, path), "utf8")

async function assertGreets(file, module) {
    const { lines, violations, status } = await cliJson("run", file, "--module", module)
    const expected = lines.length > 1 ? "Hello! 21.5°C" : "Hello!"
    assert.deepEqual([lines.join(" ").replace(/ +/g, " ").trim(), violations, status], [expected, [], 0])
}

describe("charlcd init", () => {
    for (const [board, module] of [
        ["lcd_pico", "c81d-ftw-lw65"],
        ["esp32", "40x4"],
        ["lcd_esp32c3", "16x3"],
    ]) {
        it(`writes a DeviceScript application that greets on ${board} with a ${module}`, async () => {
            const folder = join(scratch(), "new/project")
            assert.equal((await init(folder, "--board", board, "--module", module)).status, 0)
            await assertGreets(join(folder, "src/main.ts"), module)
        })
    }

    it("writes an Espruino application on the same GPIOs as the board file", async () => {
        const folder = scratch()
        await init(folder, "--runtime", "espruino", "--board", "lcd_esp32", "--module", "20x4")
        assert.match(read(folder, "src/main.ts"), /rs: D32,\s+e: D33,\s+data: \[D25, D26, D27, D13\]/)
        await cli(["build", join(folder, "src/main.ts"), "--espruino", "--out", join(folder, "out.js")])
        await assertGreets(join(folder, "out.js"), "20x4")
    })

    it("names the project after its folder, and depends on the source that it is given", async () => {
        const folder = join(scratch(), "My Clock")
        await init(folder)
        const { name, dependencies } = JSON.parse(read(folder, "package.json"))
        assert.deepEqual([name, dependencies], ["my-clock", { "devicescript-charlcd": SOURCE }])
    })

    it("keeps a project's own files, and says how to add what its package.json lacks", async () => {
        const own = {
            "package.json": '{ "scripts": { "build": "make" }, "dependencies": {} }',
            ".gitignore": "secrets",
        }
        const folder = scratch(own)
        const { status, out } = await init(folder)
        assert.equal(status, 0)
        for (const [path, text] of Object.entries(own)) assert.equal(read(folder, path), text)
        assert.match(out, /npm install git\+https.*\n.*npm pkg set "scripts.start=charlcd run src\/main.ts"/)
        assert.match(out, /scripts.dependencies=/)
        assert.doesNotMatch(out, /scripts.build/)
    })

    it("writes nothing where there is an application already", async () => {
        const folder = scratch({ "src/main.ts": "mine" })
        const { status, err } = await init(folder)
        assert.match(err, /main\.ts exists, so nothing was written/)
        assert.deepEqual([status, readdirSync(folder), read(folder, "src/main.ts")], [2, ["src"], "mine"])
    })

    it("refuses a tarball that does not exist", async () => {
        const folder = scratch()
        const { status, err } = await cli(["init", folder, "--from", "missing.tgz"])
        assert.match(err, /missing\.tgz does not exist/)
        assert.deepEqual([status, readdirSync(folder)], [2, []])
    })

    it("warns beside the wiring if the board's 3.3 V may be too low for the module", async () => {
        const [generic, tolerant] = [scratch(), scratch()]
        await init(generic)
        await init(tolerant, "--module", "C81C-BW-LW63")
        assert.match(read(generic, "README.md"), /may need 3\.5 V/)
        assert.doesNotMatch(read(tolerant, "README.md"), /may need/)
    })

    it("refuses a file as its folder", async () => {
        const { status, err } = await init(join(scratch({ notes: "" }), "notes"))
        assert.equal(status, 2)
        assert.match(err, /is a file; name a folder/)
    })

    for (const [option, choices] of [
        ["--board", /lcd_esp32, lcd_esp32c3, lcd_pico/],
        ["--module", /SSC2F16DLNW-S/],
        ["--runtime", /devicescript, espruino/],
    ]) {
        it(`lists the choices for a bad ${option}, and writes nothing`, async () => {
            const folder = scratch()
            const { status, err } = await init(folder, option, "nonsense")
            assert.match(err, choices)
            assert.deepEqual([status, readdirSync(folder)], [2, []])
        })
    }
})
