import assert from "node:assert/strict"
import { cli } from "../support/cli.js"
import { check, Driver, hello, HELLO, refusal, saved } from "./recording.js"

const numbered = prefix => [0, 1, 2, 3, 4, 5].map(index => prefix + index)

describe("finding the signals", () => {
    for (const names of [
        "rs,en,db4,db5,db6,db7",
        "LCD_RS,lcd_en,LCD_D4,LCD_D5,LCD_D6,LCD_D7",
        "o_lcd_rs,Enable,Data 4,Data 5,Data 6,Data 7",
    ]) {
        it(`knows ${names}`, async () => {
            assert.deepEqual((await check(hello().csv(1e6, names.split(",")))).lines, HELLO)
        })
    }

    it("lists an analyser's own channels with an option that works as typed", async () => {
        const vcd = hello().vcd(numbered("D"))
        const message = await refusal(vcd)
        assert.match(message, /the channels are D0, D1, D2, D3, D4, D5/)
        assert.deepEqual((await check(vcd, "--pins", /--pins (\S+)/.exec(message)[1])).lines, HELLO)
    })

    it("maps by name in any case, or by number", async () => {
        const pins = "RS=channel 0,en=Channel 1,d4=2,db5=3,d6=4,d7=5"
        assert.deepEqual((await check(hello().csv(1e6, numbered("Channel ")), "--pins", pins)).lines, HELLO)
    })

    it("does not take an analyser's D4 for the display's", async () => {
        const wide = new Driver(["RS", "E", "D4", "D5", "D6", "D7", "a", "b"]).init()
        const unclear = /no channel is clearly DB4, DB5, DB6, DB7/
        assert.match(await refusal(wide.vcd([...numbered("D"), "D6", "D7"]), "--pins", "rs=D0,e=D1"), unclear)
        assert.match(await refusal(wide.vcd(["RS", "E", "D2", "D3", "D4", "D5", "D6", "D7"])), unclear)
    })

    it("asks which of two enables is meant", async () => {
        const vcd = new Driver(["RS", "E", "D4", "D5", "D6", "D7", "EN"]).init().print("Hi").vcd()
        assert.match(await refusal(vcd), /could be E;.*--pins e=E/)
        assert.equal((await check(vcd, "--pins", "e=E")).lines[0].trim(), "Hi")
    })

    it("refuses an unknown channel or signal, and one channel for two signals", async () => {
        assert.match(
            await refusal(hello().vcd(), "--pins", "e=CLK"),
            /no channel is called "CLK"; the channels are RS/,
        )
        assert.match(await refusal(hello().vcd(), "--pins", "clk=E"), /not one of rs, rw, e/)
        assert.match(await refusal(hello().vcd(), "--pins", "e=E,rs=E"), /both e and rs/)
        assert.match(await refusal(hello().vcd(), "--bus", "8bit"), /DB0, DB1, DB2, DB3/)
    })

    it("keeps a channel's escape sequence from the terminal", async () => {
        const name = "\x1b[2Je"
        const file = saved(hello().vcd(["RS", name, "D4", "D5", "D6", "D7"]))
        for (const options of [[], ["--pins", `e=${name}`]]) {
            const { out, err } = await cli(["check", file, ...options])
            assert.ok((out + err).includes("\ufffd[2Je") && !(out + err).includes("\x1b"))
        }
    })
})
