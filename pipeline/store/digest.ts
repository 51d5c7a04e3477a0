/** The digests by which results and files are recognised. */
import { createHash } from "node:crypto";
import { COMPONENTS, type Pass } from "../../src/pass/pass.ts";

/** Gives the first 64 bits of SHA-256, in hex. Receipts and shards depend on it, so it must never change. */
export function digestOf(content: string | Iterable<string | Uint8Array>): string {
  const hash = createHash("sha256");
  for (const chunk of typeof content === "string" ? [content] : content) hash.update(chunk);
  return hash.digest("hex").slice(0, 16);
}

export const RESULT_ID_LENGTH = 24;

/**
 * Gives the id of a pass's result, from its mission, numbers, latency and records. The file's path, format and
 * compression do not count, nor does the baseline, which a file may have only in its name. Stored results are found by
 * this id, so the list of columns must never change.
 */
export function resultIdOf(pass: Pass): string {
  const { mission, cycle, pass: number, latency } = pass.identity;
  const columns = [
    ...[pass.taiS, pass.latDeg, pass.lonDeg, pass.altM, pass.altRateMS, pass.rangeM, pass.netCorrM, pass.waveHeightM],
    ...COMPONENTS.map((key) => pass.componentsM[key]),
  ];
  const hash = createHash("sha256");
  hash
    .update(JSON.stringify([mission, cycle, number, latency, pass.ellipsoid, columns.map(Boolean)]))
    .update(pass.flags);
  const values = new Float64Array(pass.taiS.length);
  for (const column of columns) if (column) hash.update(withOneNaN(column, values));
  return hash.digest("hex").slice(0, RESULT_ID_LENGTH);
}

/** Copies a column with Infinity in place of NaN. NaN has many bit patterns, which would give different digests. */
function withOneNaN(column: Float64Array, into: Float64Array): Float64Array {
  into.set(column);
  for (let i = 0; i < into.length; i++) if (Number.isNaN(into[i])) into[i] = Number.POSITIVE_INFINITY;
  return into;
}
