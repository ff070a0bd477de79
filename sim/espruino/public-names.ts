/** The methods of what the library returns. An application that never names one does not carry it. */
const METHODS = "show writeAt print setCursor clear setDisplay setBacklight setContrast refresh"

/** Every other property of the public types. Options may come from JSON, so these are never renamed. */
const PROPERTIES = `
    columns rows charset fonts font oscillatorKHz refreshMs onRepair backlight contrast
    align wrap width on cursor blink red green blue row column
    rs e e2 rw data reset csb levelShifter address kHz map backlightActiveLow sck mosi latch i2c spi
    name chip volts timing split extension tc tw twRead tsu1 th1 tsu2 th2 td instruction
    kind options gpio createChar`

/** What the library names on Espruino's own objects, or hands to them. */
const NATIVE = "write read setup baud mode freq soft"

const words = (text: string): string[] => text.trim().split(/\s+/)

export const PUBLIC_METHODS = words(METHODS)
export const PUBLIC_NAMES = [...PUBLIC_METHODS, ...words(PROPERTIES), ...words(NATIVE)]
