import assert from "node:assert/strict"
import { join } from "node:path"
import { startApplication } from "../../sim/cli/session.js"
import { Board } from "../../sim/wiring/board.js"

// The commands load the runner on demand. Loaded the same way, they share its UsageError.
const { cli, cliJson, scratch } = await import("../support/cli.js")

const file = (source, others = {}) => join(scratch({ "app.js": source, ...others }), "app.js")

/** Someone else's driver, which waits this many seconds after each edge. */
const ownDriver = seconds => `
    function wait(s) { for (var end = getTime() + s; getTime() < end; ); }
    function nibble(n) {
        digitalWrite([D7, D6, D5, D4], n); wait(${seconds}); D3.set(); wait(${seconds}); D3.reset(); wait(${seconds})
    }
    exports.send = function (byte, rs) { digitalWrite(D2, rs); nibble(byte >> 4); nibble(byte) };
    digitalWrite([D2, D3], 0); wait(0.05);
    [0x33, 0x32, 0x28, 0x0c, 0x06, 0x01].forEach(function (byte) { exports.send(byte, 0) })`

function runOwnDriver(seconds) {
    const app = file('var lcd = require("own"); lcd.send(72, 1); lcd.send(105, 1)', {
        "modules/own.js": ownDriver(seconds),
    })
    return cliJson("run", app, "--pins", "rs=2,e=3,d4=4,d5=5,d6=6,d7=7")
}

describe("charlcd run on an Espruino file", () => {
    it("runs another driver on the pins that --pins names", async () => {
        const { status, lines, violations } = await runOwnDriver(0.002)
        assert.deepEqual([status, lines[0].trimEnd(), violations], [0, "Hi", []])
    })

    it("fails a driver that never waits", async () => {
        const { status, violations } = await runOwnDriver(-1)
        assert.equal(status, 1)
        assert.ok(violations.some(violation => violation.rule === "busy"))
    })

    it("runs timers in virtual time, and ends when none is left", async () => {
        const { status, out } = await cli([
            "run",
            "--for",
            "2h",
            file(`
            var id = setInterval(() => print("tick", getTime()), 1200000);
            setTimeout(word => { print(word); clearInterval(id) }, 3000000, "21.5°C");
            E.on("init", () => print("init"))`),
        ])
        assert.equal(status, 0)
        assert.match(out, /^init\ntick 1200\ntick 2400\n21.5°C\n/)
    })

    for (const loop of [
        "for (;;);",
        "while (true) getTime()",
        "do D2.write(1); while (!D9.read())",
        "setInterval(() => {}, 1)",
    ]) {
        it(`stops \`${loop}\` at --for`, async () => {
            const { status, elapsedNs, err } = await cliJson("run", file(loop), "--for", "2s")
            assert.equal(status, 0, err)
            assert.equal(Math.round(elapsedNs / 1e6), 2000)
        })
    }

    it("holds an endless loop and lets it go on", async () => {
        const printed = []
        const source = "for (var next = 1; ; ) if (getTime() >= next) print(next++)"
        const application = await startApplication(file(source), new Board(), {}, line => printed.push(line))
        await application.runUntil(1.5e9)
        assert.deepEqual(printed, ["1"])
        await application.runUntil(3.5e9)
        assert.deepEqual(printed, ["1", "2", "3"])
    })

    it("is not disturbed by a wake-up that reaches the guest after it has taken its reply", async () => {
        const { notify } = Atomics
        const pause = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20)
        // A host that is descheduled between raising the flag and notifying wakes the guest in its next request.
        Atomics.notify = flag => {
            for (let n = 0; n < 2; n++) {
                notify(flag, 0)
                pause()
            }
        }
        try {
            const { status, out } = await cli(["run", file("for (var n = 1; n < 4; n++) print(n)")])
            assert.deepEqual([status, out], [0, "1\n2\n3\n"])
        } finally {
            Atomics.notify = notify
        }
    })

    it("shows a crash with its line", async () => {
        const { status, out, err } = await cli(["run", file("var a\nfor (;;) a.b()")])
        assert.equal(status, 1)
        assert.match(out + err, /TypeError.*\n.*app\.js:2:12\n +2 \| for \(;;\) a\.b\(\)\n/)
    })

    it("shows a crash in a built file with its line in the TypeScript", async () => {
        const folder = scratch({
            "app.ts": `import { horizontalBar } from "devicescript-charlcd"
                setTimeout(() => {
                    for (const width of [1, -1]) print(horizontalBar(0, width))
                }, 5)`,
        })
        await cli(["build", join(folder, "app.ts"), "--espruino", "--out", join(folder, "out.js")])
        const { status, out, err } = await cli(["run", join(folder, "out.js")])
        assert.equal(status, 1)
        assert.match(out + err, /width must be[^]*app\.ts:3:\d+\n +3 \| +for \(const width/)
    })

    it("ends well when it only waits for a button, and lists the parts", async () => {
        const source = 'setWatch(() => print("pressed"), BTN); LED1.set(); print("ready")'
        const { status, out, err } = await cli(["run", file(source)])
        assert.equal(status, 0)
        assert.match(out, /^ready\n +BTN1 +low\n +LED1 +high\n$/)
        assert.match(err, /waiting for an input/)
    })

    it("says when it lacks a built-in", async () => {
        const { status, err } = await cli(["run", file("E.getBattery()")])
        assert.equal(status, 1)
        assert.match(err, /E\.getBattery is not a function[^]*has no stand-in/)
    })

    it("says where a missing module should be", async () => {
        const { status, out, err } = await cli(["run", file('require("DHT22")')])
        assert.equal(status, 1)
        assert.match(out + err, /put DHT22\.js beside the application/)
    })

    it("builds a file with imports, and shows a crash at the source's line", async () => {
        const source =
            'import { genericModule } from "devicescript-charlcd"\nprint("built")\ngenericModule("3x3")'
        const { status, out, err } = await cli(["run", file(source)])
        assert.deepEqual([status, out], [1, "built\n"])
        assert.match(err, /3x3[^]*app\.js:3:\d+\n +3 \| genericModule/)
    })
})
