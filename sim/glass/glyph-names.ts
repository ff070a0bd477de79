export function nameGlyph(rows: readonly number[]): string {
    return rows.some(Boolean) ? "▒" : " "
}
