/** A fast way to evaluate a quantity that is costly to compute but changes smoothly along an orbit. */

/**
 * Gives `valueAt` for every row, but calls it only at nodes about `spacingS` apart, with a cubic between them. No cubic
 * spans a gap or a row at which `known` is NaN. Where rows are few or far apart, it is called for each.
 */
export function smoothAlong(
  taiS: Float64Array,
  known: Float64Array,
  spacingS: number,
  valueAt: (row: number) => number,
): Float64Array {
  const values = new Float64Array(taiS.length);
  for (let start = 0; start < taiS.length; ) {
    const end = endOfRun(taiS, known, start, spacingS / 2);
    const nodes = chooseNodes(taiS, start, end, spacingS);
    if (nodes.length >= 4) interpolateCubic(taiS, nodes, nodes.map(valueAt), values);
    else for (let i = start; i < end; i++) values[i] = valueAt(i);
    start = end;
  }
  return values;
}

/** Finds the first row after `start` that follows a long step or has an unknown value. */
function endOfRun(taiS: Float64Array, known: Float64Array, start: number, longestS: number): number {
  let end = start + 1;
  while (end < taiS.length && taiS[end] - taiS[end - 1] < longestS && !Number.isNaN(known[end] + known[start])) end++;
  return end;
}

/** The first and last rows, and rows about a spacing apart between them. */
function chooseNodes(taiS: Float64Array, start: number, end: number, spacingS: number): number[] {
  const nodes = [start];
  const untilS = taiS[end - 1] - spacingS / 2;
  let nextS = taiS[start] + spacingS;
  for (let i = start + 1; i < end && taiS[i] < untilS; i++) {
    if (taiS[i] < nextS) continue;
    nodes.push(i);
    nextS = taiS[i] + spacingS;
  }
  nodes.push(end - 1);
  return nodes;
}

function interpolateCubic(taiS: Float64Array, nodes: number[], values: number[], out: Float64Array): void {
  for (let interval = 0; interval + 1 < nodes.length; interval++) {
    const k = Math.max(0, Math.min(interval - 1, nodes.length - 4));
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
