import { existsSync, readFileSync } from "node:fs";
import { packagePath } from "./package-files.ts";

/** Node's types leave this global out. */
declare const WebAssembly: {
  Module: new (code: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: unknown };
};

/** With JavaScript's own functions, a compiled loop gives the same bits as its source. */
const IMPORTS = { env: { "Math.PI": Math.PI, "Math.sin": Math.sin, "Math.cos": Math.cos, "Math.atan2": Math.atan2 } };

/** What each of the build's modules exports, besides its functions. */
export interface ModuleMemory {
  /** It never grows: that would detach its buffer, after which V8 checks every typed array of the thread at each access. */
  readonly memory: { readonly buffer: ArrayBuffer };
  /** The memory from this address on is the caller's. */
  readonly freeAt: { readonly value: number };
}

/**
 * V8 reserves 10 GB of address space for each module, unless its trap handler is off. Under `ulimit -v`, taking that could
 * leave too little for the heap, or for h5wasm.
 */
function isAddressSpaceScarce(): boolean {
  const limits = "/proc/self/limits";
  if (process.env.NODE_OPTIONS?.includes("--disable-wasm-trap-handler") || !existsSync(limits)) return false;
  return /^Max address space +\d/m.test(readFileSync(limits, "latin1"));
}

/**
 * Starts a module that scripts/web-assembly.js has built. Undefined under `ulimit -v`, under `--jitless` or on a processor
 * without SIMD: JavaScript then does its work, to the same bytes.
 */
export function startModule<Exports extends ModuleMemory>(name: "loops" | "rows"): Exports | undefined {
  if (isAddressSpaceScarce()) return undefined;
  const code = readFileSync(packagePath(`dist/wasm/${name}.wasm`));
  try {
    return new WebAssembly.Instance(new WebAssembly.Module(code), IMPORTS).exports as Exports;
  } catch {
    return undefined;
  }
}
