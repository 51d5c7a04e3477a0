/**
 * V8 reserves 10 GB of address space, not of memory, for each WebAssembly module, unless its trap handler is off. Under
 * `ulimit -v`, as batch systems set it, that fails or leaves too little for the heap.
 */
import { existsSync, readFileSync } from "node:fs";

/** This flag exists from Node 20.15, and can be given only when Node starts. */
export const NO_RESERVATION_FLAG = "--disable-wasm-trap-handler";
const LIMITS_FILE = "/proc/self/limits";

/** What `ulimit -v` allows this process. Infinite without a limit. */
export function addressSpaceBytes(): number {
  const limit = existsSync(LIMITS_FILE) && /^Max address space +(\d+)/m.exec(readFileSync(LIMITS_FILE, "latin1"));
  return limit ? Number(limit[1]) : Number.POSITIVE_INFINITY;
}

/** Whether starting WebAssembly would reserve address space that a limit has made scarce. */
export function isAddressSpaceScarce(): boolean {
  const isOff = [...process.execArgv, process.env.NODE_OPTIONS ?? ""].some((text) =>
    text.includes(NO_RESERVATION_FLAG),
  );
  return !isOff && Number.isFinite(addressSpaceBytes());
}
