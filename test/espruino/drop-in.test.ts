import assert from "node:assert/strict"
import { onEachRuntime } from "./runtimes.js"

describe("the drop-in for the stock HD44780 module", () =>
    onEachRuntime(run => {
        for (const connect of [
            "connect(D2, D3, D4, D5, D6, 7)",
            "connectI2C(I2C1)",
            "connectI2C(I2C1, 0x3F)",
        ]) {
            it(`runs the six methods after ${connect}`, async () => {
                const { lines, glasses } = await run(`var lcd = require("charlcd-hd44780").${connect};
                    lcd.print("gone"); lcd.clear(); lcd.print("gone too"); lcd.write(1, true);
                    lcd.createChar(1, [1, 2, 4, 8, 16, 8, 4, 2]); lcd.print("Hi "); lcd.write(0xdf); lcd.print("");
                    lcd.setCursor(2, 1); lcd.print("\\x01!"); lcd.cursor(true)`)
                const [{ dots, cursor, blink, cursorAt }] = glasses
                assert.equal(lines[0], "Hi °")
                assert.deepEqual(dots[1][2], [1, 2, 4, 8, 16, 8, 4, 2])
                assert.deepEqual([cursor, blink, cursorAt], [true, true, { column: 4, row: 1 }])
            })
        }

        it("takes a write function of the program's own", async () => {
            const { lines, printed } = await run(`var stock = require("charlcd-hd44780");
                stock.connect(D2, D3, D4, D5, D6, D7).print("gone");
                var pause = () => { for (var end = getTime() + 1e-4; getTime() < end; ); };
                var nibble = bits => { digitalWrite([D7, D6, D5, D4], bits); pause(); digitalWrite(D3, 1); pause(); digitalWrite(D3, 0); pause() };
                var lcd = new stock.HD44780((byte, isCommand) => {
                    digitalWrite(D2, isCommand === undefined); nibble(byte >> 4); nibble(byte)
                });
                lcd.print("lost"); lcd.clear(); lcd.print("Mine");
                try { stock.HD44780() } catch (error) { print(error.message) }
                try { stock.connect(D2, D3, D4, D5, D6, D2) } catch (error) { print(error.message) }`)
            assert.deepEqual(lines, ["Mine", ""])
            assert.match(printed.join("\n"), /must be a function.*\nd7 must be a pin of its own, not rs/)
        })
    }))
