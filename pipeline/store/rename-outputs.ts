/** Gives each output the name that a run into an empty folder would give it. */

import { dirname } from "node:path";
import { ascending } from "../../src/collections.ts";
import type { PassEntry } from "./index-entries.ts";
import { markedOutput, movingOutput, plainOutput } from "./naming.ts";
import type { LoadedResult } from "./receipt-files.ts";
import type { Store } from "./store.ts";

/** A result, with the present state of its inputs and its output. */
export interface ResultState {
  readonly result: LoadedResult;
  /** The files that hold its measurements, beginning with the one that it names. There are none if they were deleted. */
  readonly inputs: readonly PassEntry[];
  readonly isIntact: boolean;
}

/**
 * The output of a deleted input keeps its name for ever. If several inputs want one name, the first by path gets it.
 * Names that differ only in case count as one, since some file systems would give them one file.
 */
export function renameOutputs({ folder, receipts }: Store, all: readonly ResultState[]): ResultState[] {
  const rank = ({ inputs, isIntact }: ResultState): number => (inputs.length > 0 ? 1 : isIntact ? 0 : 2);
  const inTurn = all
    .filter(({ result }) => result.output)
    .sort((a, b) => rank(a) - rank(b) || ascending(a.result.input.path, b.result.input.path));

  const folders = new Set(inTurn.map(({ result }) => dirname(result.output)));
  const hasTemporaries = [...folders].some((path) => folder.list(path).some((name) => name.endsWith(".moving")));
  const taken = new Set<string>();
  const moves = inTurn.map((state) => {
    const { output, input, id, outputBytes } = state.result;
    const wanted = state.inputs.length > 0 ? plainOutput(output, input.path) : output;
    const to = taken.has(wanted.toLowerCase()) ? markedOutput(output, input.path, id) : wanted;
    taken.add(to.toLowerCase());
    const temporary = movingOutput(state.result);
    return { state, to, temporary, isMoving: hasTemporaries && folder.sizeOf(temporary) === outputBytes };
  });

  // First every output moves to a temporary name, then every receipt changes, and then every output takes its new name.
  // Two outputs can thus swap names, and a crash at any point loses neither.
  const staying = new Set(moves.flatMap(({ state, to }) => (to === state.result.output ? to : [])));
  for (const move of moves) {
    const { output } = move.state.result;
    if (move.to === output || move.isMoving || !move.state.isIntact || staying.has(output)) continue;
    folder.move(output, move.temporary);
    staying.add(output);
    move.isMoving = true;
  }
  const renamed = moves.map(({ state, to, isMoving }) =>
    to === state.result.output
      ? state
      : { ...state, result: receipts.change(state.result, { output: to }), isIntact: isMoving },
  );
  for (const { to, temporary, isMoving } of moves) if (isMoving) folder.move(temporary, to);
  return [...renamed, ...all.filter(({ result }) => !result.output)];
}
