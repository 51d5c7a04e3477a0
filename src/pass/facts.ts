import { spanOf, type TaiSpan } from "../orbit/states.ts";
import { formatUtc, type LeapTable } from "../time/leap-seconds.ts";
import type { PassIdentity } from "./identity.ts";
import type { Pass } from "./pass.ts";

/** What is remembered of a pass without its records. */
export interface PassFacts {
  readonly identity: PassIdentity;
  /** Of all its records, selected or not; null if it has none. */
  readonly span: TaiSpan | null;
  readonly startUtc: string;
  readonly endUtc: string;
}

export function factsOf(pass: Pass, leaps: LeapTable): PassFacts {
  const span = pass.taiS.length > 0 ? spanOf(pass) : null;
  const [startUtc, endUtc] = span?.map((taiS) => formatUtc(leaps, taiS)) ?? ["", ""];
  return { identity: pass.identity, span, startUtc, endUtc };
}
