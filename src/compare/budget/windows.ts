/** Sorts blocks by the level that they share. */
import { groupBy } from "../../collections.ts";
import type { Block } from "./blocks.ts";
import { LEVEL_WINDOW_S, seriesOf } from "./model.ts";
import type { BudgetSums } from "./pass-sums.ts";

/** With fewer passes than this, a level would follow any of them, right or wrong. */
const FEWEST_PASSES = 5;

/** A block, with the index of its pass. */
export interface Member {
  readonly block: Block;
  readonly pass: number;
}

/** The blocks of one series that share a level, in time order. */
export interface Window {
  readonly series: string;
  readonly members: readonly Member[];
}

/**
 * Windows are fixed in time, so they do not depend on where the data begin. One with few passes joins its neighbour,
 * so that the first passes of a new window are held to the level before them.
 */
export function windowsOf(passes: readonly BudgetSums[]): Window[] {
  const members = passes
    .flatMap(({ identity, blocks }, pass) => {
      const series = seriesOf(identity, (blocks[0]?.knots.length ?? 0) > 0);
      return blocks.map((block) => ({ block, pass, series, index: Math.floor(block.startS / LEVEL_WINDOW_S) }));
    })
    .sort((a, b) => (a.series === b.series ? a.block.startS - b.block.startS : a.series < b.series ? -1 : 1));
  const isSparse = (own: readonly Member[]): boolean => new Set(own.map(({ pass }) => pass)).size < FEWEST_PASSES;

  const windows: Window[] = [];
  const fixed = groupBy(members, ({ series, index }) => `${series} ${index}`);
  for (let k = 0; k < fixed.length; k++) {
    const [own, next, third] = fixed.slice(k, k + 3);
    const follows = (a: typeof own, b: typeof own | undefined): b is typeof own =>
      b !== undefined && b[0].series === a[0].series && b[0].index === a[0].index + 1;
    // A sparse last window has the first claim on the one before it.
    const isClaimed = follows(own, next) && follows(next, third) && isSparse(third) && !follows(third, fixed[k + 3]);
    const joins = follows(own, next) && !isClaimed && (isSparse(own) || isSparse(next));
    windows.push({ series: own[0].series, members: joins ? [...own, ...fixed[++k]] : own });
  }
  return windows;
}
