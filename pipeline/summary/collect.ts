/** Derives the summaries of a results folder from its receipts and its input index, without reading any record. */
import { dirname } from "node:path";
import { groupBy, groupsByKey } from "../../src/collections.ts";
import { describeFinding } from "../../src/compare/budget/sentence.ts";
import { listed } from "../../src/wording.ts";
import type { CycleRow } from "../../src/write/summary-columns.ts";
import type { MissionFinding } from "../events.ts";
import { receiptPath } from "../store/receipt-files.ts";
import { reconcile } from "../store/reconcile.ts";
import type { PassSettings } from "../store/settings.ts";
import type { Store } from "../store/store.ts";
import { warnOfLostReceipts } from "./lost-receipts.ts";
import { type MissionSummary, summarizeMission } from "./mission-fit.ts";
import { entriesOf, type ResultEntry, type SummaryEntry } from "./summary-rows.ts";

/** One of the ways in which the folder's outputs were made. */
export interface Provenance extends Pick<PassSettings, "algorithm" | "format" | "rate" | "gravity" | "selection"> {
  readonly altirel: string;
}

export interface FolderSummary {
  /** The rows of summary.csv, sorted by mission, cycle, pass and time. */
  readonly entries: readonly SummaryEntry[];
  readonly cycles: readonly CycleRow[];
  readonly missions: readonly MissionSummary[];
  readonly findings: readonly MissionFinding[];
  readonly provenance: readonly Provenance[];
  readonly outputFolders: readonly string[];
  /** The warnings about what has happened to inputs since the last summary. Each is given once. */
  readonly changes: readonly string[];
  /** The warnings that every summary repeats until their cause is gone. */
  readonly warnings: readonly string[];
}

/** If the store may be written to, this also renames and removes the outputs whose inputs have changed. */
export function collectSummary(store: Store): FolderSummary {
  const changes: string[] = [];
  const states = reconcile(store, changes);
  const entries = entriesOf(store, states);
  const withResult = entries.filter((entry): entry is ResultEntry => entry.result !== undefined);
  const missions = groupBy(withResult, ({ result }) => result.pass.identity.mission).map((entriesOfMission) =>
    summarizeMission(entriesOfMission, store.receipts),
  );
  const findings = missions.map(({ mission, simulated, correctionVariable, budget: { finding } }) => ({
    mission,
    ...finding,
    sentence: describeFinding(simulated ? `${mission} (simulated data)` : mission, finding, correctionVariable),
  }));
  const provenance = new Set<string>();
  for (const { result } of withResult) {
    const { algorithm, format, rate, gravity, selection } = result.settings;
    provenance.add(JSON.stringify({ altirel: result.altirel, algorithm, format, rate, gravity, selection }));
  }
  return {
    entries,
    cycles: missions.flatMap(({ cycles }) => cycles),
    missions,
    findings,
    provenance: [...provenance].sort().map((text) => JSON.parse(text)),
    outputFolders: [...new Set(states.flatMap(({ result }) => (result.output ? dirname(result.output) : [])))].sort(),
    changes,
    warnings: [...warnOfLosses(store, entries), ...warnOfLostReceipts(store.folder, withResult)],
  };
}

/** A deleted cycle has hundreds of missing outputs, so all of them share one warning. */
function* warnOfLosses({ folder, receipts }: Store, entries: readonly SummaryEntry[]): Generator<string> {
  const lost = entries.filter(({ lostOutput }) => lostOutput !== undefined);
  if (lost.length === 1) yield `${lost[0].input}: ${lost[0].message}`;
  if (lost.length > 1) {
    const byFolder = groupsByKey(lost, ({ lostOutput = "" }) => dirname(lostOutput));
    const places = listed(
      [...byFolder].map(([path, { length }]) => `${length} in ${path}`),
      5,
    );
    yield `${lost.length} outputs are missing or changed, so their results do not count: ${places}. Run again with their inputs, or forget them with: altirel summarize ${folder.root} --forget-missing`;
  }
  const damaged = [...receipts.damaged].sort().map((id) => folder.path(receiptPath(id)));
  if (damaged.length > 0)
    yield `these receipts are damaged and are left out: ${listed(damaged, 3)}. Their passes are redone when their inputs are given again`;
}
