/** The digests by which results and files are recognised. */
import { createHash } from "node:crypto";
import type { Pass } from "../../src/pass/pass.ts";
import { COMPONENTS } from "../../src/pass/quantities.ts";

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
  const columns = idColumnsOf(pass);
  const hash = createHash("sha256");
  hash
    .update(JSON.stringify([mission, cycle, number, latency, pass.ellipsoid, columns.map(Boolean)]))
    .update(pass.flags);
  const values = new Float64Array(pass.taiS.length);
  for (const column of columns) if (column) hash.update(withOneNaN(column, values));
  return hash.digest("hex").slice(0, RESULT_ID_LENGTH);
}

function idColumnsOf(pass: Pass): (Float64Array | undefined)[] {
  return [
    ...[pass.taiS, pass.latDeg, pass.lonDeg, pass.altM, pass.altRateMS, pass.rangeM, pass.netCorrM, pass.waveHeightM],
    ...COMPONENTS.map((key) => pass.componentsM[key]),
  ];
}

/**
 * Gives a digest of all that was read of a pass and is not in its id, such as its surface types and the reader's notes.
 * A result is redone when this changes. It lists no fields, so that a new field of `Pass` cannot be forgotten.
 */
export function detailsDigestOf(pass: Pass): string {
  const inId = new Set<unknown>([...idColumnsOf(pass), pass.flags]);
  // The names of variables shape no output, and the baseline and the mode may come from the file's name.
  const ignored = ["layout", "variables", "baseline", "mode"];
  const text = JSON.stringify(pass, (key, value: unknown) => {
    if (inId.has(value) || ignored.includes(key)) return undefined;
    if (!ArrayBuffer.isView(value)) return value;
    const column = value instanceof Float64Array ? withOneNaN(value, new Float64Array(value.length)) : value;
    return digestOf([new Uint8Array(column.buffer, column.byteOffset, column.byteLength)]);
  });
  return digestOf(text);
}

/** Copies a column with Infinity in place of NaN. NaN has many bit patterns, which would give different digests. */
function withOneNaN(column: Float64Array, into: Float64Array): Float64Array {
  into.set(column);
  for (let i = 0; i < into.length; i++) if (Number.isNaN(into[i])) into[i] = Number.POSITIVE_INFINITY;
  return into;
}
