import { createHash } from "node:crypto";
import { COMPONENTS, type Pass } from "../../src/pass/pass.ts";

/** The first 64 bits of SHA-256, in hex. Stored in receipts and used for file names and shards: it must never change. */
export function digestOf(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex").slice(0, 16);
}

export const RESULT_ID_LENGTH = 24;

/**
 * What a result belongs to: the product, cycle and pass, and the records as they were read. Neither the file's path nor
 * its container or compression is in it. Nor is the baseline, which a file may have only in its name.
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

/** NaN has many bit patterns. Infinity, which is never a value, has one. */
function withOneNaN(column: Float64Array, into: Float64Array): Float64Array {
  into.set(column);
  for (let i = 0; i < into.length; i++) if (Number.isNaN(into[i])) into[i] = Number.POSITIVE_INFINITY;
  return into;
}
