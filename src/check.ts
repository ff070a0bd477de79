export function fail(name: string, valid: string, value: unknown): never {
    throw new Error(name + " must be " + valid + ", not " + value)
}

export function checkInteger(name: string, value: number, min: number, max: number): void {
    if (value !== (value | 0) || value < min || value > max) {
        fail(name, "a whole number from " + min + " to " + max, value)
    }
}

export function checkLevel(name: string, value: number): void {
    if (typeof value !== "number" || !(value >= 0 && value <= 1)) fail(name, "from 0 to 1", value)
}

/** @param choices The valid words, separated by ", ". */
export function checkChoice(name: string, value: string, choices: string): void {
    if ((" " + choices + ",").indexOf(" " + value + ",") < 0) fail(name, "one of " + choices, value)
}
