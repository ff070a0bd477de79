export const ST7066_0B = "st7066-0b"
