import * as ds from "@devicescript/core"
import { Server, startServer, type ServerOptions } from "@devicescript/server"
import type { Lcd } from "../screen/lcd.js"

/** A client cannot know that the display is unplugged or has no backlight, and must not stop the application. */
async function warnOnError(task: () => Promise<void>): Promise<void> {
    try {
        await task()
    } catch (error) {
        console.warn((error as Error).message)
    }
}

class CharacterScreenServer extends Server {
    private text: string = ""
    private level: number = 1

    constructor(private readonly lcd: Lcd) {
        super(ds.CharacterScreen.spec)
    }

    message(): string {
        return this.text
    }

    async set_message(text: string): Promise<void> {
        const lcd = this.lcd
        this.text = text || ""
        await warnOnError(async () => await lcd.show(text || ""))
    }

    intensity(): number {
        return this.level
    }

    async set_intensity(level: number): Promise<void> {
        const lcd = this.lcd
        this.level = level
        await warnOnError(async () => await lcd.setBacklight(level))
    }

    columns(): number {
        return this.lcd.columns
    }

    rows(): number {
        return this.lcd.rows
    }
}

/** Serves a display as the standard CharacterScreen service, and returns its client. */
export function serveCharacterScreen(lcd: Lcd, options: ServerOptions = {}): ds.CharacterScreen {
    return new ds.CharacterScreen(startServer(new CharacterScreenServer(lcd), options))
}
