/**
 * A cell of the frame holds one byte. Below FIRST_LETTER it is a ROM code. From there on it names an entry of the
 * display's alphabet, which knows the code to send for it.
 */
export const FIRST_LETTER = 0x80
/** Of four cells that are read as one word, the bits that only letters have. */
export const TOP_BITS = ~0x7f7f7f7f
/** The codes below this are the chip's slots for drawn letters. */
export const SLOTS = 8
export const SPACE = 0x20
export const QUESTION_MARK = 0x3f

/** A cell or a code that is not known. It is never sent. */
export const UNKNOWN = 0x0f

/**
 * A glyph travels inside text as GLYPH_MARK, a pattern, and GLYPH_MARK again. A pattern is the character to show when
 * no slot is free, then 8 or 11 rows of dots, each the character ROW_BASE + dots.
 */
export const GLYPH_MARK = "\x10"
/** The code point of GLYPH_MARK. */
export const DLE = 0x10
export const ROW_BASE = 0x40
/** Stands for a space in a pattern, where word wrap would break at a real one. */
export const BLANK_FALLBACK = "\x7f"

/** No cell needs more units of a string than this, be it a glyph or a family of emoji in UTF-8. */
export const MOST_UNITS = 32
