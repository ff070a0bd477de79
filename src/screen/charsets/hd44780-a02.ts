export const HD44780_A02 = "hd44780-a02"
