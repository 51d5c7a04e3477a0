/** Which outputs stand for the same measurements, so that statistics count them once. */
import { LATENCIES } from "../../src/pass/identity.ts";
import type { PassResult } from "../store/receipt.ts";

export type Rival = Pick<PassResult, "pass" | "statistics" | "stateSource" | "input" | "output">;

/** A product of unknown latency ranks below the final one and above the rest. */
function latencyRank({ pass }: Rival): number {
  return pass.identity.latency === null ? 1.5 : LATENCIES.indexOf(pass.identity.latency);
}

/** Names sort by product baseline, so among equals the later name wins. */
function bestFirst(a: Rival, b: Rival): number {
  const merits = (rival: Rival): number[] => [
    Number(rival.pass.span !== null),
    latencyRank(rival),
    Number(rival.statistics.hasNetCorrection),
    // Reprocessing moves a pass's ends by a record or two, which should not decide.
    Math.round(Math.log2(1 + (rival.pass.span ? rival.pass.span[1] - rival.pass.span[0] : 0)) - 0.25),
  ];
  const ofB = merits(b);
  const difference = merits(a)
    .map((merit, k) => ofB[k] - merit)
    .find(Boolean);
  const stem = (rival: Rival): string => rival.output.replace(/(~[0-9a-f]{8})?\.\w+$/, "");
  if (difference || stem(a) !== stem(b)) return difference ?? (stem(a) < stem(b) ? 1 : -1);
  return b.input.modifiedMs - a.input.modifiedMs || (a.output < b.output ? -1 : 1);
}

/** Near-real-time files are cut by ground contact rather than by pass, so their pass number says little. */
function passNumber({ pass: { identity } }: Rival): number | null {
  return identity.latency === "near-real-time" ? null : identity.pass;
}

function overlapsMostly({ pass: { span: a } }: Rival, { pass: { span: b } }: Rival): boolean {
  if (!a || !b) return a === b;
  return Math.min(a[1], b[1]) - Math.max(a[0], b[0]) >= Math.min(a[1] - a[0], b[1] - b[0]) / 2;
}

/** Pieces of one pass that do not overlap, such as granules or regional extracts, all count. */
function replaces(better: Rival, worse: Rival): boolean {
  const [a, b] = [passNumber(better), passNumber(worse)];
  if (a === null || b === null) return better.pass.span !== null && overlapsMostly(better, worse);
  return a === b && (latencyRank(better) !== latencyRank(worse) || overlapsMostly(better, worse));
}

/** For the results of one mission and cycle: each that is superseded, with the one that supersedes it. */
export function findSuperseded<Result extends Rival>(results: readonly Result[]): Map<Result, Result> {
  const superseded = new Map<Result, Result>();
  const all: Result[] = [];
  const byNumber = new Map<number | null, Result[]>();
  for (const result of results.toSorted(bestFirst)) {
    const number = passNumber(result);
    const rivals = number === null ? all : [...(byNumber.get(number) ?? []), ...(byNumber.get(null) ?? [])];
    const winner = rivals.find((rival) => replaces(rival, result));
    if (winner) {
      superseded.set(result, winner);
      continue;
    }
    all.push(result);
    byNumber.set(number, [...(byNumber.get(number) ?? []), result]);
  }
  return superseded;
}
