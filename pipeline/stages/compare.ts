/** Stage 4: the selected records, and what they say of the routes and of the net correction. */
import type { Block } from "../../src/compare/budget/blocks.ts";
import { budgetFinding } from "../../src/compare/budget/budget.ts";
import { budgetSums } from "../../src/compare/budget/pass-sums.ts";
import { type PassStatistics, passStatistics } from "../../src/compare/pass-statistics.ts";
import { keepRows, type PassTable } from "../../src/compare/pass-table.ts";
import type { Pass } from "../../src/pass/pass.ts";
import { type RecordSelection, selectRows } from "../../src/pass/selection.ts";

export interface Compared {
  readonly table: PassTable;
  readonly statistics: PassStatistics;
  /** The sums that the fits of its cycle and its mission need. */
  readonly blocks: readonly Block[];
  /** What the user should know of this pass. */
  readonly notes: readonly string[];
}

export function compare(
  pass: Pass,
  whole: PassTable,
  selection: RecordSelection,
  chirpSlopeMs: number | undefined,
): Compared {
  const rows = selectRows(selection, pass);
  const table = rows ? keepRows(whole, rows) : whole;
  const sums = budgetSums(pass, table);
  const statistics = passStatistics(table, budgetFinding([sums], { chirpSlopeMs }));
  const notes = [...pass.notes, ...(whole.notes ?? [])];
  if (selection.surfaces && !pass.surface)
    notes.push("the file gives no surface type, so --surface selects none of it");
  if (statistics.records > 0 && statistics.recordsWithState === 0 && !pass.timesAreRounded)
    notes.push("no record has a velocity, so the clock terms are empty; a precise orbit would give them");
  return { table, statistics, blocks: sums.blocks, notes };
}
