export type Charset = string

export function romCode(charset: Charset, codePoint: number): number {
    return charset && codePoint >= 0x20 && codePoint < 0x7e && codePoint !== 0x5c ? codePoint : 0
}
