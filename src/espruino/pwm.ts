import { fail } from "../check.js"
import type { Dimmer } from "../screen/options.js"

/** Too fast to see, easy to filter for V0, and within reach of software PWM. */
const PWM_HZ = 1000

/** A PWM output for the `backlight` or `contrast` option. A pin without a timer gets software PWM. */
export function pwm(pin: Pin): Dimmer {
    if (!(pin instanceof Pin)) fail("pwm's pin", "a pin of the board", pin)
    return async duty => analogWrite(pin, duty, { freq: PWM_HZ, soft: true })
}
