import * as ds from "@devicescript/core"
import { Server, startServer, type ServerOptions } from "@devicescript/server"
import type { Lcd } from "../screen/lcd.js"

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
        this.text = text || ""
        await this.lcd.show(this.text)
    }

    intensity(): number {
        return this.level
    }

    async set_intensity(level: number): Promise<void> {
        try {
            await this.lcd.setBacklight(level)
            this.level = level
        } catch (error) {
            // A client cannot know that no backlight is wired, and must not stop the application.
            console.warn((error as Error).message)
        }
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
