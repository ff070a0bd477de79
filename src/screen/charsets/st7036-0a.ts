export const ST7036_0A = "st7036-0a"
