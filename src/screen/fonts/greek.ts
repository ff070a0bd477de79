export const GREEK = "greek"
