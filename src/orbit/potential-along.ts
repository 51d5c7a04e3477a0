import { compiled, newColumn, newRows } from "../numeric/column-pool.ts";
import type { Index } from "../numeric/compiled-loops.ts";
import { anomalyAt, type Geopotential, oblateAt } from "./geopotential.ts";
import type { EarthFixedPositions } from "./states.ts";

/** Node spacing × degree: about nine nodes to the shortest wave that a low orbit meets. */
const NODE_SPACING_S_DEGREE = 600;

/**
 * U at every position: the fast equal of `potentialM2S2` at each. The flattening is evaluated everywhere; the small,
 * smooth rest only at nodes some 30 s apart, with a cubic between them. NaN where the position is.
 */
export function potentialAlong(field: Geopotential, positions: EarthFixedPositions): Float64Array {
  const { taiS, xM, yM, zM } = positions;
  const { radiusM, degree, terms, j2 } = field;
  const potential = newColumn(taiS.length);
  // A run of one row has it as both its first node and its last.
  const [nodes, atNodes] = [newRows(taiS.length + 1), newColumn(taiS.length)];
  compiled(fillAnomaly)(radiusM, degree, terms, taiS, xM, yM, zM, nodes, atNodes, potential);
  compiled(addOblate)(radiusM, j2, xM, yM, zM, potential);
  return potential;
}

/** `nodes` and `atNodes` are room to work in. */
function fillAnomaly(
  radiusM: number,
  degree: Index,
  terms: Float64Array,
  taiS: Float64Array,
  xM: Float64Array,
  yM: Float64Array,
  zM: Float64Array,
  nodes: Int32Array,
  atNodes: Float64Array,
  potential: Float64Array,
): void {
  const spacingS = NODE_SPACING_S_DEGREE / Math.max(degree, 20);
  for (let start = 0; start < taiS.length; ) {
    const end = endOfRun(taiS, xM, start, spacingS / 2);
    const count = chooseNodes(taiS, start, end, spacingS, nodes);
    if (count >= 4) {
      for (let k = 0; k < count; k++)
        atNodes[k] = anomalyAt(radiusM, degree, terms, xM[nodes[k]], yM[nodes[k]], zM[nodes[k]]);
      interpolateCubic(taiS, nodes, count, atNodes, potential);
    } else for (let i = start; i < end; i++) potential[i] = anomalyAt(radiusM, degree, terms, xM[i], yM[i], zM[i]);
    start = end;
  }
}

function addOblate(
  radiusM: number,
  j2: number,
  xM: Float64Array,
  yM: Float64Array,
  zM: Float64Array,
  potential: Float64Array,
): void {
  for (let i = 0; i < potential.length; i++) potential[i] += oblateAt(radiusM, j2, xM[i], yM[i], zM[i]);
}

/** The row after the last that follows `start` without a long step or an unknown position. */
function endOfRun(taiS: Float64Array, xM: Float64Array, start: Index, longestS: number): Index {
  let end = start + 1;
  while (end < taiS.length && taiS[end] - taiS[end - 1] < longestS && !Number.isNaN(xM[end] + xM[start])) end++;
  return end;
}

/** Lists the first and last rows, and rows about a spacing apart between them. Gives their number. */
function chooseNodes(taiS: Float64Array, start: Index, end: Index, spacingS: number, nodes: Int32Array): Index {
  let count = 0;
  nodes[count++] = start;
  const untilS = taiS[end - 1] - spacingS / 2;
  let nextS = taiS[start] + spacingS;
  for (let i = start + 1; i < end && taiS[i] < untilS; i++) {
    if (taiS[i] < nextS) continue;
    nodes[count++] = i;
    nextS = taiS[i] + spacingS;
  }
  nodes[count++] = end - 1;
  return count;
}

function interpolateCubic(
  taiS: Float64Array,
  nodes: Int32Array,
  count: Index,
  values: Float64Array,
  out: Float64Array,
): void {
  for (let interval = 0; interval + 1 < count; interval++) {
    const k = Math.max(0, Math.min(interval - 1, count - 4));
    const t0 = taiS[nodes[k]];
    const t1 = taiS[nodes[k + 1]];
    const t2 = taiS[nodes[k + 2]];
    const t3 = taiS[nodes[k + 3]];
    // Newton's divided differences.
    const d01 = (values[k + 1] - values[k]) / (t1 - t0);
    const d12 = (values[k + 2] - values[k + 1]) / (t2 - t1);
    const d23 = (values[k + 3] - values[k + 2]) / (t3 - t2);
    const d012 = (d12 - d01) / (t2 - t0);
    const d0123 = ((d23 - d12) / (t3 - t1) - d012) / (t3 - t0);
    for (let i = nodes[interval]; i <= nodes[interval + 1]; i++) {
      const t = taiS[i];
      out[i] = values[k] + (t - t0) * (d01 + (t - t1) * (d012 + (t - t2) * d0123));
    }
  }
}
