/** Sorts the blocks of a mission into windows. The blocks of one window share a level. */
import { ascending, groupsByKey } from "../../collections.ts";
import type { Block } from "./blocks.ts";
import { LEVEL_WINDOW_S, seriesOf } from "./model.ts";
import type { BudgetSums } from "./pass-sums.ts";

/** A window with fewer passes is sparse: its level would follow any one of them, even a wrong one. */
const FEWEST_PASSES = 5;

/** What one pass has in one window. */
export interface Member {
  /** The index of the pass in the list that is fitted. */
  readonly pass: number;
  readonly blocks: readonly Block[];
}

/** About 30 days of one series. Its members are in time order. */
export interface Window {
  readonly series: string;
  readonly members: readonly Member[];
}

/** A window before sparse ones are joined. `period` counts periods of 30 days since the year 2000. */
interface FixedWindow extends Window {
  readonly period: number;
  readonly members: Member[];
}

/**
 * Windows have fixed dates, so they do not depend on when the data begin. A sparse window is joined with a neighbour,
 * so that the first passes of a new window are compared with the level before them.
 */
export function windowsOf(passes: readonly BudgetSums[]): Window[] {
  const fixed = fixedWindowsOf(passes);
  const isSparse = (k: number): boolean => fixed[k].members.length < FEWEST_PASSES;
  const hasNext = (k: number): boolean =>
    fixed[k + 1]?.series === fixed[k].series && fixed[k + 1].period === fixed[k].period + 1;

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

function fixedWindowsOf(passes: readonly BudgetSums[]): FixedWindow[] {
  const windows = new Map<string, FixedWindow>();
  for (const [pass, { identity, blocks }] of passes.entries()) {
    if (blocks.length === 0) continue;
    const series = seriesOf(identity, blocks[0].knots.length > 0);
    for (const [period, inside] of groupsByKey(blocks, ({ startS }) => Math.floor(startS / LEVEL_WINDOW_S))) {
      const window = windows.get(`${series} ${period}`) ?? { series, period, members: [] };
      window.members.push({ pass, blocks: inside.length === blocks.length ? blocks : inside });
      windows.set(`${series} ${period}`, window);
    }
  }
  for (const { members } of windows.values()) members.sort((a, b) => a.blocks[0].startS - b.blocks[0].startS);
  return [...windows.values()].sort((a, b) => ascending(a.series, b.series) || a.period - b.period);
}

/** Joins the members of two windows. A pass that lies in both becomes one member. */
function joinMembers(earlier: readonly Member[], later: readonly Member[]): Member[] {
  const members = new Map(earlier.map((member) => [member.pass, member]));
  for (const { pass, blocks } of later)
    members.set(pass, { pass, blocks: [...(members.get(pass)?.blocks ?? []), ...blocks] });
  return [...members.values()];
}
