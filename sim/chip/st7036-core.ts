import type { ModuleSpec } from "../../src/controller/module.js"
import { hex } from "../format.js"
import { Core, onOff, type ShownLine } from "./core.js"
import type { ViolationLog } from "./violations.js"

const FOLLOWER_RATIOS = [1, 1.25, 1.5, 1.8, 2, 2.5, 3, 3.75]
const FOLLOWER_SETTLING_NS = 200e6
const BOOSTER_MAX_VOLTS = 3.5
const THREE_LINE_LENGTH = 16
const ICON_RAM_SIZE = 16

/** The ST7036: an ST7066U with instruction tables, double height and its own LCD supply. */
export class St7036Core extends Core {
    readonly iconRam = new Uint8Array(ICON_RAM_SIZE)
    table = 0
    quarterBias = false
    icons = false
    booster = false
    follower = false
    ratio = 2
    contrast = 32
    doubleOnTop = false
    private followerOnAtNs = -Infinity
    /** Set while data goes to the icon RAM. */
    private iconAddress: number | undefined

    constructor(
        log: ViolationLog,
        private readonly spec: ModuleSpec,
    ) {
        super(log)
    }

    override reset(): void {
        super.reset()
        this.table = 0
        this.iconAddress = undefined
        this.quarterBias = this.icons = this.booster = this.follower = this.doubleOnTop = false
        this.ratio = 2
        this.contrast = 32
    }

    /** The ST7066U's font bit selects double height here, but not together with two lines. */
    get doubleHeight(): boolean {
        return this.fontBit && this.lineCount !== 2
    }

    override get tallFont(): boolean {
        return false
    }

    /** V0, the LCD drive voltage. Without the booster it cannot pass the supply. */
    get driveVolts(): number {
        if (!this.follower) return 0
        const wanted = (FOLLOWER_RATIOS[this.ratio] * this.spec.volts * (this.contrast + 36)) / 100
        return Math.min(wanted, this.spec.volts * (this.booster ? 2 : 1))
    }

    override get driving(): boolean {
        return this.follower && (this.booster || this.spec.volts > BOOSTER_MAX_VOLTS)
    }

    override execute(code: number, atNs: number): string {
        const group = code >> 4
        if (this.table !== 0 && (group === 1 || (group >= 4 && group <= 7))) return this.extended(code, atNs)
        if (code >> 2 === 3 && !this.displayOn && this.follower) {
            this.log.atLeast("follower-settling", atNs, atNs - this.followerOnAtNs, FOLLOWER_SETTLING_NS)
        }
        const setsAddress = code >= 0x40 || (code >= 1 && code <= 3)
        if (setsAddress) this.iconAddress = undefined
        return super.execute(code, atNs)
    }

    override write(byte: number): string {
        const address = this.iconAddress
        if (address === undefined) return super.write(byte)
        this.iconRam[address] = byte
        this.iconAddress = (address + (this.increment ? 1 : ICON_RAM_SIZE - 1)) % ICON_RAM_SIZE
        return `Write ${hex(byte)} to icon RAM ${hex(address)}`
    }

    override shownOn(glassLine: number): ShownLine | undefined {
        if (!this.doubleHeight) return glassLine < this.lineCount ? { line: glassLine } : undefined
        const top = this.lineCount === 3 && !this.doubleOnTop ? 1 : 0
        if (glassLine === top) return { line: top, half: "top" }
        if (glassLine === top + 1) return { line: top, half: "bottom" }
        return this.lineCount === 3 ? { line: 1 - top } : undefined
    }

    /** Codes 8–15 are ROM characters, as on EA's modules, so a driver that counts on aliases is caught. */
    override glyph(code: number): number[] | undefined {
        return code < 8 ? super.glyph(code) : undefined
    }

    protected override get lineCount(): number {
        return this.twoLines && this.spec.rows === 3 ? 3 : super.lineCount
    }

    protected override get lineLength(): number {
        return this.lineCount === 3 ? THREE_LINE_LENGTH : super.lineLength
    }

    protected override get lineStride(): number {
        return this.lineCount === 3 ? THREE_LINE_LENGTH : super.lineStride
    }

    protected override setFunction(code: number): string {
        this.table = code & 3
        return `${super.setFunction(code)}, double height ${onOff(this.doubleHeight)}, table ${this.table}`
    }

    private extended(code: number, atNs: number): string {
        const group = code >> 4
        if (this.table === 2 && group === 1) {
            this.doubleOnTop = !!(code & 8)
            return `Double height on the ${this.doubleOnTop ? "top" : "bottom"} two lines`
        }
        if (this.table !== 1) {
            this.log.report("reserved", atNs, `${hex(code)} in table ${this.table}`)
            return `Reserved instruction ${hex(code)} of table ${this.table}`
        }
        if (group === 1) {
            this.quarterBias = !!(code & 8)
            return `Bias 1/${this.quarterBias ? 4 : 5}`
        }
        if (group === 4) {
            this.iconAddress = code & 15
            return `Set icon address ${hex(code & 15)}`
        }
        if (group === 5) return this.setPower(code, atNs)
        if (group === 6) return this.setFollower(code, atNs)
        this.contrast = (this.contrast & 0x30) | (code & 15)
        return `Contrast ${this.contrast}`
    }

    private setPower(code: number, atNs: number): string {
        this.icons = !!(code & 8)
        this.booster = !!(code & 4)
        this.contrast = (this.contrast & 15) | ((code & 3) << 4)
        if (this.booster && this.spec.volts > BOOSTER_MAX_VOLTS) this.log.report("booster", atNs)
        return `Icons ${onOff(this.icons)}, booster ${onOff(this.booster)}, contrast ${this.contrast}`
    }

    private setFollower(code: number, atNs: number): string {
        if (code & 8 && !this.follower) this.followerOnAtNs = atNs
        this.follower = !!(code & 8)
        this.ratio = code & 7
        return `Follower ${onOff(this.follower)}, ratio ${FOLLOWER_RATIOS[this.ratio]}`
    }
}
