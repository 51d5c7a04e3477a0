/** Derives the state of an output folder from its receipts. */
import { existsSync } from "node:fs";
import { poolStatistics } from "../../src/compare/pass-statistics.ts";
import { describeFinding, poolFits } from "../../src/compare/verdict.ts";
import { groupBy } from "../../src/group-by.ts";
import type { PassFacts } from "../../src/pass/facts.ts";
import type { CycleRow, Status, SummaryRow } from "../../src/write/summary-columns.ts";
import type { MissionFinding } from "../events.ts";
import type { OutputFolder } from "../store/folder.ts";
import { allReceipts, type PassResult, type Receipt, removeReceipt, writeReceipt } from "../store/receipt.ts";
import type { Settings } from "../store/settings.ts";
import { findSuperseded } from "./supersede.ts";

export type Result = Omit<PassResult, "settings" | "notes" | "altirel" | "outputBytes">;

/** One input. `result` is set when its status is `ok` or `superseded`. */
export interface Entry {
  readonly input: string;
  status: Status;
  message: string;
  readonly pass: PassFacts | null;
  readonly result: Result | undefined;
}

/** One of the ways in which the folder's outputs were made. */
export interface Provenance extends Pick<Settings, "algorithm" | "format" | "gravity" | "selection"> {
  readonly altirel: string;
}

export interface FolderSummary {
  /** By mission, cycle, pass and time. */
  readonly entries: readonly Entry[];
  readonly cycles: readonly CycleRow[];
  readonly findings: readonly MissionFinding[];
  readonly provenance: readonly Provenance[];
  readonly warnings: readonly string[];
}

export const cycleKey = ({ pass }: Result): string => `${pass.identity.mission} ${pass.identity.cycle}`;

/** Given `failedInRun`, failures and waits are forgotten when their input is gone and the run did not ask for it. */
export function collectSummary(folder: OutputFolder, failedInRun?: ReadonlySet<string>): FolderSummary {
  const entries: Entry[] = [];
  const warnings: string[] = [];
  const provenance = new Set<string>();
  for (const stored of allReceipts(folder, (path) =>
    warnings.push(`${path} is damaged and is left out; its pass is redone when its input is given again`),
  )) {
    const isMoot =
      failedInRun &&
      (stored.state === "failed" || stored.state === "pending") &&
      !failedInRun.has(stored.input.path) &&
      !existsSync(stored.input.path);
    const receipt = isMoot ? forgetSetback(folder, stored) : stored;
    if (!receipt || receipt.state === "unselected") continue;
    entries.push(entryOf(receipt));
    if (receipt.state !== "done" || !receipt.result) continue;
    const { algorithm, format, gravity, selection } = receipt.result.settings;
    provenance.add(JSON.stringify({ altirel: receipt.result.altirel, algorithm, format, gravity, selection }));
  }
  entries.sort(inReadingOrder);

  const entryOfResult = new Map(entries.flatMap((entry) => (entry.result ? [[entry.result, entry]] : [])));
  const counted = groupBy(entryOfResult.keys(), cycleKey).map((results) => {
    const superseded = findSuperseded(results);
    for (const [result, winner] of superseded) {
      Object.assign(entryOfResult.get(result) as Entry, {
        status: "superseded",
        message: `superseded by ${winner.output}`,
      });
    }
    return results.filter((result) => !superseded.has(result));
  });
  const cycles = counted.map((results) => ({
    identity: results[0].pass.identity,
    passes: results.length,
    orbitPasses: results.filter((result) => result.orbit).length,
    statistics: poolStatistics(results.map((result) => result.statistics)),
  }));
  const findings = groupBy(counted.flat(), (result) => result.pass.identity.mission).map((results) => {
    const { mission } = results[0].pass.identity;
    const finding = poolFits(results.flatMap((result) => result.statistics.fit ?? []));
    const subject = results.some(({ pass }) => pass.identity.simulated) ? `${mission} (simulated data)` : mission;
    return { mission, ...finding, sentence: describeFinding(subject, finding) };
  });
  return { entries, cycles, findings, provenance: [...provenance].sort().map((text) => JSON.parse(text)), warnings };
}

/** Goes back to the last result, if its output is still the one on disk. */
function forgetSetback(folder: OutputFolder, receipt: Receipt): Receipt | undefined {
  const { result } = receipt;
  if (!result) {
    removeReceipt(folder, receipt.name);
    return undefined;
  }
  if (folder.sizeOf(result.output) !== result.outputBytes) return receipt;
  const restored: Receipt = {
    ...receipt,
    input: result.input,
    state: "done",
    message: "",
    pass: result.pass,
    rejectedOrbits: [],
  };
  writeReceipt(folder, restored);
  return restored;
}

function entryOf({ input, state, message, pass, result }: Receipt): Entry {
  const join = (...parts: (string | false | null)[]): string => parts.filter(Boolean).join("; ");
  if (state === "done" && result) {
    const { output, hasComponents, stateSource, orbit, statistics } = result;
    return {
      input: input.path,
      status: "ok",
      message: join(...result.notes, message),
      pass: result.pass,
      result: { input, pass: result.pass, output, hasComponents, stateSource, orbit, statistics },
    };
  }
  const cause =
    state === "pending" ? "waiting for a precise orbit" : state === "writing" && "its run has not finished; run again";
  const kept = result && `an earlier output stays at ${result.output}`;
  return {
    input: input.path,
    status: state === "failed" ? "failed" : "pending",
    message: join(cause, message, kept),
    pass,
    result: undefined,
  };
}

/** Code-unit order rather than the locale's, so that the same receipts give the same bytes everywhere. */
function inReadingOrder(a: Entry, b: Entry): number {
  const compare = <Value>(x: Value, y: Value): number => (x < y ? -1 : x > y ? 1 : 0);
  const [p, q] = [a.pass, b.pass];
  if (!p || !q) return compare(!p, !q) || compare(a.input, b.input);
  return (
    compare(p.identity.mission, q.identity.mission) ||
    compare(p.identity.cycle ?? -1, q.identity.cycle ?? -1) ||
    compare(p.identity.pass ?? -1, q.identity.pass ?? -1) ||
    compare(p.startUtc, q.startUtc) ||
    compare(a.input, b.input)
  );
}

export function summaryRowOf({ input, status, message, pass, result }: Entry): SummaryRow {
  return {
    input,
    output: result?.output ?? "",
    status,
    message,
    identity: pass?.identity,
    stateSource: result?.stateSource,
    statistics: result && poolStatistics([result.statistics]),
    startUtc: pass?.startUtc ?? "",
    endUtc: pass?.endUtc ?? "",
    orbitFiles: result?.orbit?.files ?? [],
  };
}
