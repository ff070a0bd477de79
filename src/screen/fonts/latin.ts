export const LATIN = "latin"
