export const ST7066_0A = "st7066-0a"
