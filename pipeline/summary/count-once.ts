/** No instant of a mission counts twice: a better product replaces a worse one, but only where they overlap. */
import type { Block } from "../../src/compare/budget/blocks.ts";
import { Timeline } from "../../src/pass/coverage.ts";
import { LATENCIES } from "../../src/pass/identity.ts";
import { stemOf } from "../store/naming.ts";
import type { LoadedResult } from "../store/receipt-files.ts";

/** Reprocessing moves a pass's ends by a record or two, which is no reason to count the older product. */
const SLIVER_RECORDS = 3;
const LONGEST_PASS_S = 3600;

export interface Share {
  /** How many of the result's records no better product has. */
  readonly records: number;
  /** The result's blocks that no better product overlaps. */
  readonly blocks: readonly Block[];
  /** The product that has taken most of the rest. */
  readonly rival: LoadedResult | undefined;
}

/** Lists what makes a result better than another, with the most important first. */
function meritsOf({ pass: { identity, span }, statistics, blocks, hasComponents, orbit }: LoadedResult): number[] {
  const lengthS = span ? span[1] - span[0] : 0;
  return [
    Number(statistics.hasNetCorrection),
    Number((blocks?.length ?? 0) > 0),
    Number((blocks?.[0]?.knots.length ?? 0) > 0),
    // A product of unknown latency ranks below the final one and above the rest.
    identity.latency === null ? 1.5 : LATENCIES.indexOf(identity.latency),
    Number(hasComponents),
    Number(identity.cycle !== null),
    // Passes come before a file that joins them, and a much longer granule before a shorter one.
    Number(lengthS < LONGEST_PASS_S),
    Math.round(Math.log2(1 + lengthS) - 0.25),
    Number(orbit !== null),
  ];
}

/** Names sort by product baseline, so among equals the later name wins, and then the newer file. */
function bestFirst(results: readonly LoadedResult[]): LoadedResult[] {
  const ranked = results.map((result) => ({ result, merits: meritsOf(result), stem: stemOf(result.input.path) }));
  ranked.sort((a, b) => {
    for (let k = 0; k < a.merits.length; k++) if (a.merits[k] !== b.merits[k]) return b.merits[k] - a.merits[k];
    if (a.stem !== b.stem) return a.stem < b.stem ? 1 : -1;
    return b.result.input.modifiedMs - a.result.input.modifiedMs || (a.result.id < b.result.id ? -1 : 1);
  });
  return ranked.map(({ result }) => result);
}

/** Works out how much of each result of one mission counts. `fineBlocks` is called only for one that counts in part. */
export function countOnce(
  results: readonly LoadedResult[],
  fineBlocks: (result: LoadedResult) => readonly Block[],
): Map<LoadedResult, Share> {
  const timeline = new Timeline<LoadedResult>();
  const shares = new Map<LoadedResult, Share>();
  for (const result of bestFirst(results)) {
    const taken = new Map<LoadedResult, number>();
    for (const run of result.runs) timeline.claimedRecords(run, taken);
    const rival = [...taken].sort((a, b) => b[1] - a[1])[0]?.[0];
    const { records: all } = result.statistics;
    const records = [...taken.values()].reduce((left, count) => left - count, all);
    if (rival && records <= Math.min(SLIVER_RECORDS, all / 10)) {
      shares.set(result, { records: 0, blocks: [], rival });
      continue;
    }
    const isFree = ({ startS, endS }: Block): boolean => timeline.claimsOn([startS, endS]).length === 0;
    shares.set(result, { records, blocks: rival ? fineBlocks(result).filter(isFree) : (result.blocks ?? []), rival });
    timeline.claim(result.runs, result);
  }
  return shares;
}
