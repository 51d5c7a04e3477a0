/** `altirel summarize`: the summaries of a folder as it stands, after shards or on their own. */

import { BusyError } from "../src/errors.ts";
import { listed } from "../src/wording.ts";
import type { MissionFinding, Outlier } from "./events.ts";
import { OutputFolder } from "./store/folder.ts";
import type { InputIndex } from "./store/input-index.ts";
import { lockFolder, withOutputFolder } from "./store/lock.ts";
import { openStore } from "./store/store.ts";
import { writeSummaries } from "./summary/write-summaries.ts";

const MOST_LISTED = 20;

export interface SummaryResult {
  /** Rows of summary.csv with each status. */
  readonly ok: number;
  readonly failed: number;
  readonly pending: number;
  readonly superseded: number;
  readonly findings: readonly MissionFinding[];
  readonly warnings: readonly string[];
  /** The passes that this summary is the first to find far from their mission's fit. Each has a warning too. */
  readonly outliers: readonly Outlier[];
}

/** Rebuilds an output folder's summaries from its receipts, and its report if it has one. */
export function summarize(out: string): Promise<SummaryResult> {
  return withOutputFolder(out, "summarize", async (folder) => {
    // While shards are at work, the store is only read.
    const alone = await lockFolder(folder.root, "tidy").catch((error: unknown) => {
      if (!(error instanceof BusyError)) throw error;
    });
    try {
      const store = openStore(alone?.folder ?? new OutputFolder(folder.root));
      store.inputIndex.adoptShards();
      if (store.inputIndex.hasShards) store.inputIndex.prune();
      const partial = alone ? missingShardsOf(store.inputIndex) : "shards are still running";
      const { entries, findings, events: warnings } = await writeSummaries(store, folder, partial !== undefined);

      const counts = { ok: 0, failed: 0, pending: 0, superseded: 0 };
      for (const { status } of entries) counts[status]++;
      return {
        ...counts,
        findings,
        warnings: [
          ...(partial ? [`${partial}, so the summaries may lack passes. Summarize again when all have ended.`] : []),
          ...warnings.map(({ message }) => message),
        ],
        outliers: warnings.flatMap(({ outlier }) => outlier ?? []),
      };
    } finally {
      alone?.release();
    }
  });
}

function missingShardsOf(inputIndex: InputIndex): string | undefined {
  const missing = inputIndex.missingShards().map(({ index, count }) => `${index}/${count}`);
  return missing.length > 0
    ? `these shards have not finished since the last whole summary: ${listed(missing, MOST_LISTED)}`
    : undefined;
}
