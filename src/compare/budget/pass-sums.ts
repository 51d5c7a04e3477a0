/** What one pass gives the budget. */
import type { PassIdentity } from "../../pass/identity.ts";
import type { Pass } from "../../pass/pass.ts";
import type { PassTable } from "../pass-table.ts";
import { timeCoveredS, usableRows } from "../usable-records.ts";
import { type Block, type BudgetColumns, joinBlocks, sumBlock } from "./blocks.ts";
import { KNOTS_M } from "./model.ts";

/** A pass is cut into this many blocks, which the jackknife leaves out in turn; a short one into fewer. */
const BLOCKS = 10;
const SHORTEST_BLOCK_S = 96;
/** A longer stretch of records, such as an OGDR or passes joined into one file, is cut into parts first. */
const LONGEST_PASS_S = 3600;
/** A pass over land or ice may have no wave height at all. If it is this long, it is worth fitting without them. */
const FEWEST_RECORDS_WITHOUT_WAVES = 480;

/** What can keep every record of a pass out of the fit, in the order in which it is looked for. */
export const LACKS = [
  "records",
  "net correction",
  "altitude rate",
  "altitude",
  "clock term",
  "wave height",
  "unflagged record",
] as const;
export type Lack = (typeof LACKS)[number];

export interface BudgetSums {
  readonly identity: PassIdentity;
  /** In time order. */
  readonly blocks: readonly Block[];
  /** Why there is no block. */
  readonly lack: Lack | null;
}

/** The sums over those of a table's records that have no flag and no missing value. */
export function budgetSums(pass: Pass, { identity, taiS, columns, flags }: PassTable): BudgetSums {
  const isBlind = taiS.length >= FEWEST_RECORDS_WITHOUT_WAVES && pass.waveHeightM?.every(Number.isNaN);
  const waveHeightM = pass.waveHeightM && !isBlind ? columns.waveHeightM : undefined;
  const { altM, altRateMS, clockLengthM, netCorrM } = columns;
  return sumColumns(identity, { taiS, altM, altRateMS, clockLengthM, netCorrM, waveHeightM }, flags);
}

export function sumColumns(identity: PassIdentity, columns: BudgetColumns, flags: Uint8Array): BudgetSums {
  const { taiS, netCorrM, altRateMS, altM, clockLengthM, waveHeightM } = columns;
  const needed = [taiS, netCorrM, altRateMS, altM, clockLengthM, ...(waveHeightM ? [withinTable(waveHeightM)] : [])];
  const rows = usableRows(flags, needed);
  if (rows.length === 0) {
    const unflagged = new Uint8Array(flags.length);
    const first = needed.findIndex((_, k) => usableRows(unflagged, needed.slice(0, k + 1)).length === 0);
    return { identity, blocks: [], lack: first < 0 ? "unflagged record" : LACKS[first] };
  }
  const blocks: Block[] = [];
  for (let start = 0, end = 0; start < rows.length; start = end) {
    while (end < rows.length && taiS[rows[end]] - taiS[rows[start]] < LONGEST_PASS_S) end++;
    blocks.push(...blocksOf(columns, rows.subarray(start, end)));
  }
  return { identity, blocks, lack: null };
}

function withinTable(waveHeightM: Float64Array): Float64Array {
  const highestM = KNOTS_M[KNOTS_M.length - 1];
  const within = waveHeightM.slice();
  for (let i = 0; i < within.length; i++) if (within[i] < 0 || within[i] > highestM) within[i] = Number.NaN;
  return within;
}

function blocksOf(columns: BudgetColumns, rows: Int32Array): Block[] {
  const count = Math.max(1, Math.min(BLOCKS, Math.floor(timeCoveredS(columns.taiS, rows) / SHORTEST_BLOCK_S)));
  return Array.from({ length: count }, (_, k) => {
    const [start, end] = [k, k + 1].map((edge) => Math.floor((edge * rows.length) / count));
    // Each record stands for the step before it, and the very first for the step after it.
    const firstS = timeCoveredS(columns.taiS, start === 0 ? rows.subarray(0, 2) : rows.subarray(start - 1, start + 1));
    const durationS = firstS + timeCoveredS(columns.taiS, rows.subarray(start, end));
    return sumBlock(columns, rows.subarray(start, end), durationS);
  });
}

/** One block for each hour: enough for a fit of many passes, in a tenth of the memory. */
export function coarsened(blocks: readonly Block[]): Block[] {
  const joined: Block[] = [];
  for (let start = 0, end = 1; start < blocks.length; start = end++) {
    while (end < blocks.length && blocks[end].endS - blocks[start].startS < LONGEST_PASS_S) end++;
    joined.push(end - start === 1 ? blocks[start] : joinBlocks(blocks.slice(start, end)));
  }
  return joined;
}

/** Whether a block from `coarsened` may stand for several. */
export const hasParts = (block: Block): boolean => block.durationS >= 2 * SHORTEST_BLOCK_S;
