/** Keeps track of the instants that passes have records for, so that no instant of a mission counts twice. */
import type { TaiSpan } from "../orbit/states.ts";

/** Records that follow each other without a gap, evenly spaced to within `UNEVEN_S`. */
export type RecordRun = readonly [firstS: number, lastS: number, records: number];

/** Records are about a second apart, and each stands for the half second to either side. */
const LONGEST_STEP_S = 1.6;
const HALF_STEP_S = 0.55;
/** The time that a pass claims before its first record and after its last. It is short, as the next may start at once. */
const SAME_INSTANT_S = 0.01;
const UNEVEN_S = 0.1;
const BUCKET_S = 3600;

export function runsOf(taiS: Float64Array): RecordRun[] {
  const runs: RecordRun[] = [];
  for (let start = 0, end = 1; start < taiS.length; start = end++) {
    while (end < taiS.length && taiS[end] - taiS[end - 1] <= LONGEST_STEP_S) end++;
    addEvenRuns(taiS, start, end, runs);
  }
  return runs;
}

/** Splits rows that have no gap at the row furthest from even spacing, again and again until every part is even. */
function addEvenRuns(taiS: Float64Array, start: number, end: number, runs: RecordRun[]): void {
  const parts = [[start, end]];
  for (let part = parts.pop(); part; part = parts.pop()) {
    const [from, to] = part;
    const stepS = (taiS[to - 1] - taiS[from]) / (to - 1 - from);
    let [worstS, cut] = [UNEVEN_S, from];
    for (let i = from + 1; i < to - 1; i++) {
      const strayS = Math.abs(taiS[i] - taiS[from] - (i - from) * stepS);
      if (strayS <= worstS) continue;
      worstS = strayS;
      cut = i;
    }
    if (cut === from) runs.push([taiS[from], taiS[to - 1], to - from]);
    else parts.push([cut, to], [from, cut]);
  }
}

export interface Claim<Owner> {
  readonly span: TaiSpan;
  readonly owner: Owner;
}

/** The instants that passes have claimed so far. */
export class Timeline<Owner> {
  readonly #buckets = new Map<number, Claim<Owner>[]>();

  /** Lists the claims that overlap a span, sorted by their start. */
  claimsOn([startS, endS]: TaiSpan): Claim<Owner>[] {
    const found = new Set<Claim<Owner>>();
    for (let bucket = Math.floor(startS / BUCKET_S); bucket * BUCKET_S <= endS; bucket++) {
      for (const claim of this.#buckets.get(bucket) ?? [])
        if (claim.span[0] <= endS && claim.span[1] >= startS) found.add(claim);
    }
    return [...found].sort((a, b) => a.span[0] - b.span[0]);
  }

  /** Counts the records of a run that fall on claimed instants, and adds each owner's count to `into`. */
  claimedRecords([firstS, lastS, records]: RecordRun, into: Map<Owner, number>): void {
    const stepS = (lastS - firstS) / (records - 1);
    let next = 0;
    for (const { span, owner } of this.claimsOn([firstS, lastS])) {
      const from = stepS > 0 ? Math.max(next, Math.ceil((span[0] - UNEVEN_S - firstS) / stepS)) : next;
      const until = stepS > 0 ? Math.min(records, Math.floor((span[1] + UNEVEN_S - firstS) / stepS) + 1) : records;
      if (until > from) into.set(owner, (into.get(owner) ?? 0) + until - from);
      next = Math.max(next, until);
    }
  }

  claim(runs: readonly RecordRun[], owner: Owner): void {
    for (const [k, [firstS, lastS]] of runs.entries()) {
      const beforeS = k === 0 ? SAME_INSTANT_S : HALF_STEP_S;
      const afterS = k === runs.length - 1 ? SAME_INSTANT_S : HALF_STEP_S;
      const claim = { span: [firstS - beforeS, lastS + afterS] as const, owner };
      for (let bucket = Math.floor(claim.span[0] / BUCKET_S); bucket * BUCKET_S <= claim.span[1]; bucket++) {
        const claims = this.#buckets.get(bucket);
        if (claims) claims.push(claim);
        else this.#buckets.set(bucket, [claim]);
      }
    }
  }
}
