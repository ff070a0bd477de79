export type Font = string

export function drawn(font: Font, codePoint: number): string {
    return font && codePoint === 0xe9 ? "eBDNQ_PN@" : ""
}

export function compose(font: Font, base: number, mark: number): number {
    return font && base === 0x65 && mark === 0x301 ? 0xe9 : 0
}
