export interface Rom {
    name: string
    dots(code: number): readonly number[]
    text(code: number): string
}

export const ROMS: Record<string, Rom> = Object.fromEntries(
    ["ST7066-0A", "ST7066-0B", "ST7036-0A", "HD44780-A00", "HD44780-A02"].map(name => [
        name,
        { name, dots: () => Array<number>(11).fill(0), text: (code: number) => String.fromCharCode(code) },
    ]),
)
