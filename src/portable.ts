/** The part of the public API that is the same on every runtime. Each entry adds its buses to it. */
export type { Bus } from "./bus/bus.js"
export type { PinMap } from "./bus/pin-map.js"
export type { Backpack } from "./bus/backpack-maps.js"
export type { ParallelPins } from "./bus/parallel.js"
export {
    C81BXBSYSY6WT33XAA,
    C81C_BW_LW63,
    C81D_FTW_LW65,
    C82B_BW_LW65,
    genericModule,
    groveModule,
    SSC2F16DLNW_S,
    SSC2F16DLNW_S_3V3,
    st7036Module,
    ws0010Module,
} from "./controller/catalogue.js"
export { instructions } from "./instructions/instructions.js"
export type { Instructions } from "./instructions/instructions.js"
export type { LcdModule } from "./controller/module.js"
export { st7036Instructions } from "./instructions/st7036.js"
export type { St7036Instructions } from "./instructions/st7036.js"
export type { Charset } from "./charsets/charset.js"
export { customCharset } from "./charsets/custom.js"
export { CYRILLIC_ROM } from "./charsets/cyrillic-rom.js"
export { HD44780_A00 } from "./charsets/hd44780-a00.js"
export { HD44780_A02 } from "./charsets/hd44780-a02.js"
export { ST7036_0A } from "./charsets/st7036-0a.js"
export { ST7066_0A } from "./charsets/st7066-0a.js"
export { ST7066_0B } from "./charsets/st7066-0b.js"
export { WS0010_WESTERN } from "./charsets/ws0010-western.js"
export { CYRILLIC } from "./screen/fonts/cyrillic.js"
export { GREEK } from "./screen/fonts/greek.js"
export type { Lcd } from "./screen/lcd.js"
export type {
    Colour,
    Dimmer,
    DisplayOptions,
    FieldOptions,
    LayoutOptions,
    LcdOptions,
    RefreshOptions,
} from "./screen/options.js"
export { startLcd } from "./screen/start.js"
export type { Finding } from "./self-test/finding.js"
export { selfTest } from "./self-test/self-test.js"
export { horizontalBar, sparkline, verticalBar } from "./screen/widgets/bars.js"
export { bigDigits } from "./screen/widgets/big-digits.js"
export { glyph } from "./screen/widgets/glyph.js"
export { marquee } from "./screen/widgets/marquee.js"
export { menu } from "./screen/widgets/menu.js"
export type { Menu, MenuOptions } from "./screen/widgets/menu.js"
export type { MenuItem } from "./screen/widgets/menu-items.js"
