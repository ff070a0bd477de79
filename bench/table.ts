/** Lines up rows under a heading: the first column on the left, the others on the right. */
export function table(rows: string[][]): string {
    const widths = rows[0].map((_, column) => Math.max(...rows.map(row => row[column]?.length ?? 0)))
    const line = (row: string[]): string =>
        row
            .map((cell, column) => (column ? cell.padStart(widths[column]) : cell.padEnd(widths[0])))
            .join("  ")
    return rows.map(row => line(row).trimEnd() + "\n").join("")
}
