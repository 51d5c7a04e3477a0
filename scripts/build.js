/** `npm run build` builds the library, the CSV kernel, the bundles and the coastlines, all at the same time. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { rmSync } from "node:fs";
import { bundle } from "./bundle.js";
import { writeCoastlines } from "./coastlines.js";

async function tool(script, ...args) {
  const [status] = await once(
    spawn(process.execPath, [`node_modules/${script}`, ...args], { stdio: "inherit" }),
    "exit",
  );
  if (status !== 0) process.exitCode = 1;
}

/** The kernel's memory is 4 MB, in pages of 64 kB. It never grows. */
const KERNEL_PAGES = "64";

rmSync("dist", { recursive: true, force: true });
await Promise.all([
  tool("typescript/bin/tsc"),
  tool(
    "assemblyscript/bin/asc.js",
    ...["src/write/csv/kernel/rows.ts", "--outFile", "dist/wasm/rows.wasm"],
    ...["-O3", "--runtime", "stub", "--noAssert", "--enable", "simd"],
    ...["--initialMemory", KERNEL_PAGES, "--maximumMemory", KERNEL_PAGES],
  ),
  bundle(),
  writeCoastlines(),
]);
