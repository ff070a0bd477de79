export const HD44780_A00 = "hd44780-a00"
