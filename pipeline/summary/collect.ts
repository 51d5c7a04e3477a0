/** Derives the summaries of a results folder from its receipts and its input index, without reading any record. */

import { groupBy } from "../../src/collections.ts";
import { describeFinding } from "../../src/compare/budget/sentence.ts";
import type { CycleRow } from "../../src/write/summary-columns.ts";
import type { MissionFinding } from "../events.ts";
import { type LoadedResult, receiptPath } from "../store/receipt-files.ts";
import { reconcile } from "../store/reconcile.ts";
import type { PassSettings } from "../store/settings.ts";
import type { Store } from "../store/store.ts";
import { type MissionSummary, summarizeMission } from "./mission-fit.ts";
import { entriesOf, type SummaryEntry } from "./summary-rows.ts";

/** One of the ways in which the folder's outputs were made. */
export interface Provenance extends Pick<PassSettings, "algorithm" | "format" | "gravity" | "selection"> {
  readonly altirel: string;
}

export interface FolderSummary {
  /** The rows of summary.csv, sorted by mission, cycle, pass and time. */
  readonly entries: readonly SummaryEntry[];
  readonly cycles: readonly CycleRow[];
  readonly missions: readonly MissionSummary[];
  readonly findings: readonly MissionFinding[];
  readonly provenance: readonly Provenance[];
  readonly warnings: readonly string[];
}

/** If the store may be written to, this also renames and removes the outputs whose inputs have changed. */
export function collectSummary(store: Store): FolderSummary {
  const warnings: string[] = [];
  const entries = entriesOf(store, reconcile(store, warnings), warnings);
  for (const id of store.receipts.damaged)
    warnings.push(
      `${store.folder.path(receiptPath(id))} is damaged and is left out; its pass is redone when its input is given again`,
    );

  const withResult = entries.filter(
    (entry): entry is SummaryEntry & { result: LoadedResult } => entry.result !== undefined,
  );
  const missions = groupBy(withResult, ({ result }) => result.pass.identity.mission).map((entriesOfMission) =>
    summarizeMission(entriesOfMission, store.receipts),
  );
  const findings = missions.map(({ mission, simulated, budget: { finding } }) => ({
    mission,
    ...finding,
    sentence: describeFinding(simulated ? `${mission} (simulated data)` : mission, finding),
  }));
  const provenance = new Set(
    withResult.map(({ result: { altirel, settings } }) => {
      const { algorithm, format, gravity, selection } = settings;
      return JSON.stringify({ altirel, algorithm, format, gravity, selection });
    }),
  );
  return {
    entries,
    cycles: missions.flatMap(({ cycles }) => cycles),
    missions,
    findings,
    provenance: [...provenance].sort().map((text) => JSON.parse(text)),
    warnings,
  };
}
