import * as ds from "@devicescript/core"
import type { Dimmer } from "../screen/options.js"

/** A PWM output for the `backlight` or `contrast` option: `pwm(startLightBulb({ pin, dimmable: true }))`. */
export function pwm(bulb: ds.LightBulb): Dimmer {
    return async duty => {
        // In a simulator nothing serves the bulb, and a write would wait for ever.
        if (!ds.isSimulator()) await bulb.intensity.write(duty)
    }
}
