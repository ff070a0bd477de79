/** The instruction set. Each instruction is followed by its flags. */
export const CLEAR = 0x01
export const HOME = 0x02

export const ENTRY_MODE = 0x04
export const INCREMENT = 0x02
export const SHIFT_ON_WRITE = 0x01

export const DISPLAY_CONTROL = 0x08
export const DISPLAY_ON = 0x04
export const CURSOR_ON = 0x02
export const BLINK_ON = 0x01

export const SHIFT = 0x10
export const SHIFT_DISPLAY = 0x08
export const SHIFT_RIGHT = 0x04

export const FUNCTION_SET = 0x20
export const EIGHT_BIT = 0x10
export const TWO_LINES = 0x08
/** 5x11 on the ST7066U, double height on the ST7036. */
export const TALL = 0x04

export const SET_CGRAM = 0x40
export const SET_DDRAM = 0x80

export const BUSY_FLAG = 0x80
