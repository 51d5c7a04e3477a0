/** The part of the build that makes dist/wasm, with the AssemblyScript compiler. */
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";
import { LOOP_SOURCE } from "./loop-source.js";

const PAGES_PER_MB = 16;

async function compile(name, entry, memoryMb, ...options) {
  const pages = String(memoryMb * PAGES_PER_MB);
  const { error, stderr } = await asc.main([
    entry,
    ...["--outFile", `dist/wasm/${name}.wasm`, "-O3", "--runtime", "stub", "--noAssert"],
    ...["--initialMemory", pages, "--maximumMemory", pages],
    ...options,
  ]);
  // A warning, such as of a narrowing conversion, may mean other results than TypeScript's.
  if (error || stderr.toString()) throw new Error(`${entry} does not compile:\n${stderr.toString() || error}`);
}

rmSync("dist/wasm", { recursive: true, force: true });
mkdirSync("dist/wasm", { recursive: true });
writeFileSync("dist/wasm/loops.ts", LOOP_SOURCE);
await compile("loops", "dist/wasm/loops.ts", 16, "--use", "Math=JSMath");
await compile("rows", "src/formats/output/kernel/rows.ts", 4, "--enable", "simd");
