export const CYRILLIC = "cyrillic"
