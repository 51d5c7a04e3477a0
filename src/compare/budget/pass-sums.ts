/** Turns the records of one pass into the blocks of sums that the budget is fitted from. */
import { added, pickRows } from "../../numeric/arrays.ts";
import { standardDeviation } from "../../numeric/statistics.ts";
import { usableRows } from "../../pass/flags.ts";
import type { PassIdentity } from "../../pass/identity.ts";
import type { Pass } from "../../pass/pass.ts";
import type { PassTable } from "../pass-table.ts";
import { timeCoveredS, withoutSpikes } from "../usable-records.ts";
import { type Block, type BudgetColumns, joinBlocks, sumBlock } from "./blocks.ts";
import { KNOTS_M } from "./model.ts";

/** A pass is cut into this many blocks, so that the jackknife has parts to leave out. A short pass gets fewer. */
const BLOCKS = 10;
const SHORTEST_BLOCK_S = 96;
/** A longer file, such as an OGDR or several passes joined together, is first cut into parts of this length. */
const LONGEST_PASS_S = 3600;
/** A pass over land or ice may have no wave height at all. If it has this many records, it is fitted without the table. */
const FEWEST_RECORDS_WITHOUT_WAVES = 480;
/** A net correction further than this from its neighbours' is a gross error. Sound ones are within about 10 mm. */
export const GROSS_ERROR_M = 0.05;

/** What can be missing from a pass so that none of its records is usable, in the order in which it is checked. */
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

/** The sums of squares for the bound on β that needs no fit. Each is taken about the pass's mean. */
export interface BoundSums {
  /** The sum for the net correction less the product's own Doppler and modelled terms. */
  readonly restSquaresM2: number;
  /** The sum for c × the clock term. */
  readonly clockSquaresM2: number;
}

/** All that `fitBudget` needs of one pass. It is far smaller than the pass's records. */
export interface BudgetSums {
  readonly identity: PassIdentity;
  /** The sums over each few minutes of records, in time order. */
  readonly blocks: readonly Block[];
  /** What is missing from the pass if it has no usable record, and otherwise null. */
  readonly lack: Lack | null;
  /** The number of records that are left out because their net correction is over 50 mm from their neighbours'. */
  readonly grossRecords?: number;
  /** These sums exist only if the product publishes its Doppler and modelled terms. */
  readonly boundSums?: BoundSums | undefined;
}

/**
 * Sums up a pass for `fitBudget`. Records with a flag, a missing value or a gross error are left out.
 *
 * @param table The pass's table, from `comparePass`.
 */
export function budgetSums(pass: Pass, table: PassTable): BudgetSums {
  const { identity, taiS, columns, flags } = table;
  const hasNoWaves = taiS.length >= FEWEST_RECORDS_WITHOUT_WAVES && pass.waveHeightM?.every(Number.isNaN);
  const waveHeightM = pass.waveHeightM && !hasNoWaves ? columns.waveHeightM : undefined;
  const { altM, altRateMS, clockLengthM, netCorrM } = columns;
  // The published terms belong to the product's net correction, and not to another variable that is fitted in its place.
  const hasTerms = pass.dopplerM && pass.componentsM.modelCorr && !pass.correctionVariable;
  const restM = hasTerms && columns.modelCorr ? added(columns.netMinusDopplerM, columns.modelCorr, -1) : undefined;
  return sumColumns(identity, { taiS, altM, altRateMS, clockLengthM, netCorrM, waveHeightM }, flags, restM);
}

/** `restM` is the net correction less the product's own Doppler and modelled terms, if it publishes them. */
export function sumColumns(
  identity: PassIdentity,
  columns: BudgetColumns,
  flags: Uint8Array,
  restM?: Float64Array,
): BudgetSums {
  const { taiS, netCorrM, altRateMS, altM, clockLengthM, waveHeightM } = columns;
  const needed = [taiS, netCorrM, altRateMS, altM, clockLengthM, ...(waveHeightM ? [withinTable(waveHeightM)] : [])];
  const usable = usableRows(flags, needed);
  const rows = withoutSpikes(taiS, netCorrM, usable, GROSS_ERROR_M);
  if (rows.length === 0) {
    const unflagged = new Uint8Array(flags.length);
    const first = needed.findIndex((_, k) => usableRows(unflagged, needed.slice(0, k + 1)).length === 0);
    return { identity, blocks: [], lack: first < 0 ? "unflagged record" : LACKS[first] };
  }
  const blocks = hourlyParts(taiS, rows).flatMap((part) => blocksOf(columns, part));
  const boundSums = restM && boundSumsOf(restM, clockLengthM, rows);
  return { identity, blocks, lack: null, grossRecords: usable.length - rows.length, boundSums };
}

/** Cuts rows into parts that last less than `LONGEST_PASS_S`. The rows of a single pass stay together. */
function hourlyParts(taiS: Float64Array, rows: Int32Array): Int32Array[] {
  const parts: Int32Array[] = [];
  for (let start = 0, end = 0; start < rows.length; start = end) {
    while (end < rows.length && taiS[rows[end]] - taiS[rows[start]] < LONGEST_PASS_S) end++;
    parts.push(rows.subarray(start, end));
  }
  return parts;
}

function boundSumsOf(restM: Float64Array, clockLengthM: Float64Array, usable: Int32Array): BoundSums | undefined {
  const rows = usable.filter((row) => !Number.isNaN(restM[row]));
  const [restSquaresM2, clockSquaresM2] = [restM, clockLengthM].map(
    (column) => rows.length * standardDeviation(pickRows(column, rows)) ** 2,
  );
  return clockSquaresM2 > 0 ? { restSquaresM2, clockSquaresM2 } : undefined;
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
    // Each record covers the time since the record before it. The first record covers the time until the second.
    const firstS = timeCoveredS(columns.taiS, start === 0 ? rows.subarray(0, 2) : rows.subarray(start - 1, start + 1));
    const durationS = firstS + timeCoveredS(columns.taiS, rows.subarray(start, end));
    return sumBlock(columns, rows.subarray(start, end), durationS);
  });
}

/** Joins a pass's blocks into one for each hour. That is enough for a fit of many passes, and saves 90% of the memory. */
export function coarsened(blocks: readonly Block[]): Block[] {
  const joined: Block[] = [];
  for (let start = 0, end = 1; start < blocks.length; start = end++) {
    while (end < blocks.length && blocks[end].endS - blocks[start].startS < LONGEST_PASS_S) end++;
    joined.push(joinBlocks(blocks.slice(start, end)));
  }
  return joined;
}

/** Says whether a block from `coarsened` is long enough to have been joined from several. */
export const hasParts = (block: Block): boolean => block.durationS >= 2 * SHORTEST_BLOCK_S;
