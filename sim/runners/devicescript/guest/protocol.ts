/**
 * How the VM calls its host. The VM's only call that hands the host a buffer and waits is `fillRandom`, so a message
 * is a buffer that starts with MAGIC. The host answers in the same buffer.
 */
export const MAGIC = 0x4c434421

/** Offsets in a message. */
export const OPERATION = 4
export const RESULT = 5
export const FIRST = 6
export const SECOND = 7
/** A 64-bit float. */
export const NUMBER = 8
export const PAYLOAD = 16

/** Sets pin FIRST to mode SECOND. For this and SKIP_WRITES, RESULT says whether the level of an input changed. */
export const SET_PIN = 1
export const SKIP_WRITES = 2
/** RESULT is the level of pin FIRST. */
export const GET_PIN = 3
/** The application will go on after NUMBER ms. RESULT asks it to sleep, so that the host gets a turn. */
export const WILL_WAKE = 4
/** The payload, to or from address FIRST. RESULT says whether a device acknowledged. */
export const I2C_WRITE = 5
export const I2C_READ = 6
/** The payload, at NUMBER Hz. */
export const SPI_WRITE = 7
/** The payload is what `startLcd` was given, as JSON. RESULT numbers the display. */
export const OBSERVE = 8
/** Display FIRST has a duty of NUMBER on its backlight, or on V0 if SECOND is set. */
export const DIM = 9
/** Fills the payload with the board's pins by name, as JSON. RESULT says whether to skip idle writes. */
export const DESCRIBE = 10
