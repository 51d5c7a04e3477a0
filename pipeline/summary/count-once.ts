/** No instant of a mission counts twice: a better product replaces a worse one, but only where they overlap. */
import { ascending } from "../../src/collections.ts";
import type { Block } from "../../src/compare/budget/blocks.ts";
import { Timeline } from "../../src/pass/coverage.ts";
import { decidingCriterion, PASS_ORDER, whyBetter } from "../preference.ts";
import { stemOf } from "../store/naming.ts";
import type { LoadedResult, Receipts } from "../store/receipt-files.ts";
import { joined, type ResultEntry } from "./summary-rows.ts";

/** Reprocessing moves a pass's ends by a record or two, which is no reason to count the older product. */
const SLIVER_RECORDS = 3;

/** The part of a result that counts. */
export interface CountedResult {
  readonly entry: ResultEntry;
  readonly result: LoadedResult;
  /** How many of the result's records no better product has. */
  readonly records: number;
  /** The result's blocks that no better product overlaps. */
  readonly blocks: readonly Block[];
  /** The better product that has most of the other records, if there is one. */
  readonly rival: LoadedResult | undefined;
}

function betterFirst(a: LoadedResult, b: LoadedResult): number {
  return (
    decidingCriterion(PASS_ORDER, a, b)?.compare(b, a) ||
    ascending(stemOf(b.input.path), stemOf(a.input.path)) ||
    b.input.modifiedMs - a.input.modifiedMs ||
    ascending(a.id, b.id)
  );
}

/** Gives the results of one mission that count, in the order given. It marks the rows of the others as superseded. */
export function countOnce(entries: readonly ResultEntry[], receipts: Receipts): CountedResult[] {
  const counted = new Map<ResultEntry, CountedResult>();
  for (const group of overlappingGroups(entries)) {
    const timeline = new Timeline<LoadedResult>();
    for (const entry of group.sort((a, b) => betterFirst(a.result, b.result))) {
      const { result } = entry;
      const taken = new Map<LoadedResult, number>();
      for (const run of result.runs) timeline.claimedRecords(run, taken);
      const rival = [...taken].sort((a, b) => b[1] - a[1])[0]?.[0];
      const { records: all } = result.statistics;
      const records = [...taken.values()].reduce((left, count) => left - count, all);
      entry.countedRecords = records;
      entry.rival = rival;
      const winner =
        rival &&
        `${rival.output || rival.input.path}, which ${whyBetter(PASS_ORDER, rival, result) ?? "has the later name or date"}`;
      if (rival && records <= Math.min(SLIVER_RECORDS, all / 10)) {
        Object.assign(entry, { status: "superseded", message: `superseded by ${winner}`, countedRecords: 0 });
        continue;
      }
      if (rival)
        entry.message = joined(entry.message, `${all - records} of its records are superseded, most by ${winner}`);
      const isFree = ({ startS, endS }: Block): boolean => timeline.claimsOn([startS, endS]).length === 0;
      const blocks = rival ? receipts.fineBlocks(result).filter(isFree) : (result.blocks ?? []);
      counted.set(entry, { entry, result, records, blocks, rival });
      if (group.length > 1) timeline.claim(result.runs, result);
    }
  }
  return entries.flatMap((entry) => counted.get(entry) ?? []);
}

/** Splits results into groups that touch no other group in time. In a tidy archive, each pass is alone in its group. */
function* overlappingGroups(entries: readonly ResultEntry[]): Generator<ResultEntry[]> {
  const startS = ({ result }: ResultEntry): number => result.runs[0]?.[0] ?? 0;
  let group: ResultEntry[] = [];
  let endS = Number.NEGATIVE_INFINITY;
  for (const entry of entries.toSorted((a, b) => startS(a) - startS(b))) {
    // Each record stands for a little over half a second on either side.
    if (startS(entry) > endS + 0.75) {
      yield group;
      group = [];
    }
    group.push(entry);
    endS = Math.max(endS, entry.result.runs.at(-1)?.[1] ?? 0);
  }
  yield group;
}
