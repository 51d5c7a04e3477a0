/** Sorts the blocks of a mission into windows. The blocks of one window share a level. */
import { ascending, groupsByKey } from "../../collections.ts";
import type { Block } from "./blocks.ts";
import { FEWEST_PASSES, LEVEL_WINDOW_S, seriesOf } from "./model.ts";
import type { BudgetSums } from "./pass-sums.ts";

/** A place where the level of a series starts anew. `afterS` is the time of the first record at the new level. */
export type Cut = { readonly series: string; readonly afterS: number };

/** What one pass has in one window. */
export interface Member {
  /** The index of the pass in the list that is fitted. */
  readonly pass: number;
  readonly blocks: readonly Block[];
}

/** A window holds about 30 days of one series, with no step in them. Its members are in time order. */
export interface Window {
  readonly series: string;
  readonly members: readonly Member[];
}

/** A window before sparse ones are joined. */
interface FixedWindow extends Window {
  /** The number of steps in its series before it. */
  readonly stepsBefore: number;
  /** The number of periods of 30 days between the year 2000 and the window. */
  readonly period: number;
  readonly members: Member[];
}

/**
 * Windows have fixed dates, so they do not depend on when the data begin, and each step cuts one in two. A window is
 * sparse if it has under five passes that are not `leftOut`. It is then joined with a neighbour, but never across a
 * step, so that the first passes of a new window are compared with the level before them.
 */
export function windowsOf(
  passes: readonly BudgetSums[],
  steps: readonly Cut[],
  leftOut: ReadonlySet<number>,
): Window[] {
  const fixed = fixedWindowsOf(passes, steps);
  const isSparse = (k: number): boolean =>
    fixed[k].members.filter(({ pass }) => !leftOut.has(pass)).length < FEWEST_PASSES;
  const hasNext = (k: number): boolean => {
    const { series, stepsBefore, period } = fixed[k + 1] ?? {};
    return series === fixed[k].series && stepsBefore === fixed[k].stepsBefore && period === fixed[k].period + 1;
  };

  const windows: Window[] = [];
  for (let k = 0; k < fixed.length; k++) {
    // A sparse last window can join only the window before it, so that one must stay free.
    const nextIsNeeded = hasNext(k) && hasNext(k + 1) && isSparse(k + 2) && !hasNext(k + 2);
    const joinsNext = hasNext(k) && !nextIsNeeded && (isSparse(k) || isSparse(k + 1));
    const { series, members } = fixed[k];
    windows.push({ series, members: joinsNext ? joinMembers(members, fixed[++k].members) : members });
  }
  return windows;
}

function fixedWindowsOf(passes: readonly BudgetSums[], steps: readonly Cut[]): FixedWindow[] {
  const windows = new Map<string, FixedWindow>();
  for (const [pass, { identity, blocks }] of passes.entries()) {
    if (blocks.length === 0) continue;
    const series = seriesOf(identity, blocks[0].knots.length > 0);
    const stepsBefore = steps.filter((step) => step.afterS <= blocks[0].startS && step.series === series).length;
    for (const [period, inside] of groupsByKey(blocks, ({ startS }) => Math.floor(startS / LEVEL_WINDOW_S))) {
      const key = `${series} ${stepsBefore} ${period}`;
      const window = windows.get(key) ?? { series, stepsBefore, period, members: [] };
      window.members.push({ pass, blocks: inside.length === blocks.length ? blocks : inside });
      windows.set(key, window);
    }
  }
  for (const { members } of windows.values()) members.sort((a, b) => a.blocks[0].startS - b.blocks[0].startS);
  return [...windows.values()].sort(
    (a, b) => ascending(a.series, b.series) || a.stepsBefore - b.stepsBefore || a.period - b.period,
  );
}

/** Joins the members of two windows. A pass that lies in both becomes one member. */
function joinMembers(earlier: readonly Member[], later: readonly Member[]): Member[] {
  const members = new Map(earlier.map((member) => [member.pass, member]));
  for (const { pass, blocks } of later)
    members.set(pass, { pass, blocks: [...(members.get(pass)?.blocks ?? []), ...blocks] });
  return [...members.values()];
}
