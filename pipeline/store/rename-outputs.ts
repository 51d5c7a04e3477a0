/** Gives each output the name that a fresh run would give it. */
import { SUMMARY_CACHE } from "../folder-layout.ts";
import { markedOutput, parkedOutput, plainOutput } from "./naming.ts";
import type { Standing, Store } from "./store.ts";

/**
 * A purged input's output keeps its name for good. Of live inputs that want one name, the first by path has it. Names
 * that differ only in case count as one, since some file systems would give them one file.
 */
export function renameOutputs({ folder, receipts }: Store, all: readonly Standing[]): Standing[] {
  const isSettled = ({ holders, isIntact }: Standing): boolean => holders.length === 0 && isIntact;
  const rank = (standing: Standing): number => (isSettled(standing) ? 0 : standing.holders.length > 0 ? 1 : 2);
  const inTurn = all.toSorted((a, b) => rank(a) - rank(b) || (a.result.input.path < b.result.input.path ? -1 : 1));

  const taken = new Set<string>();
  const moves = inTurn.map((standing) => {
    const { output, input, id, outputBytes } = standing.result;
    const wanted = standing.holders.length > 0 ? plainOutput(output, input.path) : output;
    const to = taken.has(wanted.toLowerCase()) ? markedOutput(output, input.path, id) : wanted;
    taken.add(to.toLowerCase());
    const parked = parkedOutput(standing.result);
    return { standing, to, parked, isParked: folder.sizeOf(parked) === outputBytes };
  });

  // Every output is out of the way before any receipt changes, and every receipt is changed before any comes back.
  const claimed = new Set(moves.flatMap(({ standing, to }) => (to === standing.result.output ? to : [])));
  for (const move of moves) {
    const { output } = move.standing.result;
    if (move.to === output || move.isParked || !move.standing.isIntact || claimed.has(output)) continue;
    // A parked output counts as intact, so after a kill the seal could still hold.
    folder.remove(SUMMARY_CACHE);
    folder.move(output, move.parked);
    claimed.add(output);
    move.isParked = true;
  }
  const renamed = moves.map(({ standing, to, isParked }) =>
    to === standing.result.output
      ? standing
      : { ...standing, result: receipts.change(standing.result, { output: to }), isIntact: isParked },
  );
  for (const { to, parked, isParked } of moves) if (isParked) folder.move(parked, to);
  return renamed;
}
