/**
 * Calls the WebAssembly that the build makes from the loops given to `compiled`. Each thread would otherwise spend
 * longer compiling those loops than a cycle takes to run through them. docs/development.md has the rules for a loop.
 */
import type { ModuleMemory } from "../web-assembly.ts";

/** A whole number that fits 32 bits. A loop's parameter needs this type if it is a row or a count. */
export type Index = number;

export type LoopArgument = number | boolean | Float64Array | Int32Array | Uint8Array | DataView;

export type LoopModule = ModuleMemory & Readonly<Record<string, unknown>>;

/** What `callInModule` gives when the memory has no room for copies. */
export const NO_ROOM = Symbol("no room");

/**
 * An array goes in as its address and length. One from outside `memory` is copied in at `spareAt`, and back out
 * afterwards, so a loop must not be given two views of an array that it writes to.
 */
export function callInModule(
  loop: (...words: number[]) => unknown,
  args: readonly LoopArgument[],
  memory: Uint8Array,
  spareAt: number,
): unknown {
  const { buffer } = memory;
  const words: number[] = [];
  const copies: { bytes: Uint8Array; at: number }[] = [];
  let at = spareAt;
  for (let k = 0; k < args.length; k++) {
    const arg = args[k];
    if (typeof arg !== "object") words.push(+arg);
    else if (arg.buffer === buffer) words.push(arg.byteOffset, lengthOf(arg));
    else {
      const bytes = new Uint8Array(arg.buffer, arg.byteOffset, arg.byteLength);
      if (at + bytes.length > memory.length) return NO_ROOM;
      memory.set(bytes, at);
      // Loops only read from a DataView.
      if (!(arg instanceof DataView)) copies.push({ bytes, at });
      words.push(at, lengthOf(arg));
      at += (bytes.length + 7) & ~7;
    }
  }
  const result = loop(...words);
  for (const { bytes, at } of copies) bytes.set(memory.subarray(at, at + bytes.length));
  return result;
}

function lengthOf(array: Exclude<LoopArgument, number | boolean>): number {
  return "length" in array ? array.length : array.byteLength;
}
