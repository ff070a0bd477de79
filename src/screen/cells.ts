export const SPACE = 0x20

/** In a frame, a cell that shows a drawn glyph. No ROM character and no slot has this code. */
export const GLYPH = 0x0e
/** In the record of the glass, a cell whose content is not known. */
export const UNKNOWN_CELL = 0x0f

/**
 * A glyph travels inside text as GLYPH_MARK, a pattern, and GLYPH_MARK again. A pattern is the character to show when
 * no slot is free, then 8 or 11 rows of dots, each the character ROW_BASE + dots.
 */
export const GLYPH_MARK = "\x10"
export const ROW_BASE = 0x40
/** Stands for a space in a pattern, where word wrap would break at a real one. */
export const BLANK_FALLBACK = "\x7f"
