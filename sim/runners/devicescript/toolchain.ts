import { readFileSync } from "node:fs"
import { createRequire } from "node:module"
import { dirname } from "node:path"
import { compileFunction } from "node:vm"

export interface Diagnostic {
    category: number
    filename: string
    line: number
    column: number
    messageText: string | { messageText: string }
}

export interface DebugInfo {
    sources: { path: string; text: string }[]
}

export interface BuildConfig {
    hwInfo: Record<string, string>
    boards: Record<string, { pins?: Record<string, unknown>; i2c?: { kHz?: number } }>
}

export interface Compilation {
    success: boolean
    binary: Uint8Array
    dbg: DebugInfo
    usedFiles: string[]
    diagnostics: Diagnostic[]
    config: BuildConfig
}

export interface Compiler {
    compileWithHost(entry: string, host: object): Compilation
    findDcfgOffsets(binary: Uint8Array): number[]
    decodeDcfg(section: Uint8Array): { settings: Record<string, number | undefined> }
    preludeFiles(config: BuildConfig): Record<string, string>
    parseStackFrame(info: DebugInfo, line: string): { frames: { srcpos: [number, number] }[] }
    SrcMapResolver: {
        from(info: DebugInfo): {
            resolvePos(position: number): { line: number; col: number; src: DebugInfo["sources"][0] }
        }
    }
}

/** The WASM build of the DeviceScript runtime. */
export interface Vm {
    HEAPU8: Uint8Array
    dmesg(line: string): void
    sendPacket(packet: Uint8Array): void
    devsInit(): void
    devsDeploy(binary: Uint8Array): number
    /** Runs whatever is due, and returns how many microseconds it can be left alone. */
    _jd_em_process(): number
}

/** The functions that the VM imports from its host. */
export type VmImports = Record<string, (...values: number[]) => unknown>

interface Toolchain {
    compiler: Compiler
    buildConfigFromDir(
        folder: string,
        entry: string,
        options: object,
    ): { buildConfig: BuildConfig; errors: Diagnostic[] }
    createVm(): Promise<Vm>
}

let loaded: Toolchain | undefined
let replaceImports: (original: VmImports) => VmImports = () => ({})

/**
 * The compiler and the VM of DeviceScript 2.16 are on npm only inside the bundle of its command line, which exports
 * neither. So the bundle is evaluated with a last line that returns them. That is why its version is pinned.
 */
export function toolchain(): Toolchain {
    if (loaded) return loaded
    const file = createRequire(import.meta.url).resolve("@devicescript/cli/built/devicescript-cli.cjs")
    const source = `${readFileSync(file, "utf8")}
        return { compiler: require_devicescript_compiler_node(), createVm: require_devicescript_vm(), buildConfigFromDir }`
    const webAssembly = Object.create(WebAssembly, {
        instantiate: {
            value: (binary: Uint8Array, imports: { env: VmImports }) =>
                WebAssembly.instantiate(binary, {
                    ...imports,
                    env: { ...imports.env, ...replaceImports(imports.env) },
                }),
        },
    })
    const scope = {
        require: createRequire(file),
        module: {},
        exports: {},
        __filename: file,
        __dirname: dirname(file),
        WebAssembly: webAssembly,
    }
    loaded = compileFunction(source, Object.keys(scope), { filename: file })(
        ...Object.values(scope),
    ) as Toolchain
    return loaded
}

declare const WebAssembly: { instantiate(binary: Uint8Array, imports: object): Promise<unknown> }

let creating: Promise<unknown> = Promise.resolve()

/** Starts a fresh VM with some of its imports replaced. */
export function createVm(replacements: typeof replaceImports): Promise<Vm> {
    const vm = creating.then(() => {
        replaceImports = replacements
        return toolchain().createVm()
    })
    creating = vm
    return vm
}
