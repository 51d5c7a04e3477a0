/**
 * Brings the results into line with today's inputs. Each result names the file that now holds its measurements. A result
 * whose file was overwritten with a new version of the pass is removed. The result of a deleted input stays.
 */
import { dirname } from "node:path";
import { groupsByKey } from "../../src/collections.ts";
import type { PassFacts } from "../../src/pass/pass.ts";
import { sameContent } from "../inputs/file-stamp.ts";
import { NEEDED_FOR_FIT, PRODUCT_ORDER, whyBetter } from "../preference.ts";
import type { PassEntry } from "./index-entries.ts";
import { markedOutput, movingOutput, plainOutput } from "./naming.ts";
import { isIntact, labelOf } from "./receipt.ts";
import type { LoadedResult } from "./receipt-files.ts";
import { type ResultState, renameOutputs } from "./rename-outputs.ts";
import type { Store } from "./store.ts";
import { redoneOldResults } from "./upgrade/folder-upgrade.ts";

/** Gives the results that remain, and adds to `warnings` what the user should know of the changes. */
export function reconcile(store: Store, warnings: string[]): ResultState[] {
  const { folder, receipts, inputIndex } = store;
  const passes = inputIndex.entries().filter((entry) => entry.kind === "pass");
  const inputsById = groupsByKey(passes, ({ id }) => id);
  const all = receipts.ids().flatMap((id) => {
    const result = receipts.get(id, inputsById.get(id)?.[0]);
    return result ? [stateOf(store, result, inputsById.get(id) ?? [])] : [];
  });

  const replaced = new Set(findReplaced(store, all, warnings));
  const kept = all.filter((state) => !replaced.has(state));
  // Two shards or threads that meet copies of one pass at the same moment both write an output for it.
  const doubles = kept.flatMap(({ result: { output, id }, inputs }) =>
    output && inputs.length > 1
      ? inputs.flatMap(({ input }) => [plainOutput(output, input.path), markedOutput(output, input.path, id)])
      : [],
  );
  const unwanted = [
    ...doubles,
    ...[...replaced].flatMap(({ result }) => (result.output ? [result.output, movingOutput(result)] : [])),
  ];
  const inUse = new Set(unwanted.length > 0 ? kept.map(({ result }) => result.output.toLowerCase()) : []);
  for (const output of unwanted) if (!inUse.has(output.toLowerCase())) folder.remove(output);
  for (const { result } of replaced) {
    receipts.remove(result.id);
    folder.removeIfEmpty(dirname(result.output));
  }
  return folder.access ? renameOutputs(store, kept) : kept;
}

/**
 * Gives the present state of a result, and updates the input that its receipt names. If several files hold the pass, the
 * receipt names the first by path that this run was given. If the run was given none, it keeps the one that it named before.
 */
function stateOf({ folder, inputIndex, receipts }: Store, result: LoadedResult, copies: PassEntry[]): ResultState {
  const first =
    copies.find(({ input }) => inputIndex.isSeen(input.path)) ??
    copies.find(({ input }) => input.path === result.input.path) ??
    copies[0];
  if (!first) return { result, inputs: [], isIntact: isIntact(folder, result) };
  const { input, pass } = first;
  // Two threads may have raced with copies that differ in a detail. If the wrong one won, the next run reads this file again.
  const isOfOtherCopy = input.path !== result.input.path && result.details && first.details !== result.details;
  if (isOfOtherCopy && inputIndex.isSeen(input.path)) inputIndex.clear(input.path);
  const isSame =
    input === result.input || JSON.stringify([input, pass]) === JSON.stringify([result.input, result.pass]);
  return {
    result: isSame ? result : receipts.change(result, { input, pass }),
    inputs: [first, ...copies.filter((copy) => copy !== first)],
    isIntact: isIntact(folder, result),
  };
}

function findReplaced({ inputIndex }: Store, all: readonly ResultState[], warnings: string[]): ResultState[] {
  const intact = new Map(all.flatMap(({ result, isIntact }) => (isIntact ? [[result.id, result]] : [])));
  const redone = redoneOldResults(all);
  return all.filter(({ result, inputs, isIntact }) => {
    if (inputs.length > 0) return false;
    if (redone.has(result)) return true;
    const { path } = result.input;
    const [before, entry] = [inputIndex.before(path), inputIndex.get(path)];
    if (entry?.kind !== "pass") return false;
    const warnOnce = (message: string): false => {
      if (before?.kind === "pass" && before.id === result.id) warnings.push(`${path} ${message}`);
      return false;
    };
    const stays = `the earlier result stays${result.output && `, at ${result.output}`}`;
    if (!isAnotherVersion(result.pass, entry.pass)) return warnOnce(`now holds another pass; ${stays}`);
    const successor = intact.get(entry.id);
    if (!successor) return entry.state === "unselected" && labelOf(entry.pass) !== labelOf(result.pass);
    // If the file itself is unchanged, only the settings have changed, and the new result always wins.
    if (!isIntact || sameContent(result.input, entry.input)) return true;
    const needed = whyBetter(NEEDED_FOR_FIT, result, successor);
    if (needed) return warnOnce(`was overwritten by a poorer copy. Only the earlier one ${needed}, so ${stays}`);
    const loss = describeLoss(result, successor);
    if (loss) warnings.push(`${path} was overwritten, and its result is replaced by a poorer one: ${loss}`);
    return true;
  });
}

function describeLoss(old: LoadedResult, now: LoadedResult): string | undefined {
  if (old.orbit && !now.orbit)
    return `its states now come from its track; give its orbit ${old.orbit.files.join(" + ")} again`;
  if (old.output && !now.output) return `this run writes no files, so ${old.output} is removed`;
  const reason = whyBetter(PRODUCT_ORDER, old, now);
  if (reason) return `the earlier file ${reason}`;
  // Reprocessing moves the ends of a pass by a few records, which is no loss.
  const [before, after] = [old, now].map(({ statistics }) => statistics.records);
  return after < 0.9 * before ? `it has ${after} records in place of ${before}` : undefined;
}

/** A file such as `latest.nc` may be overwritten with the records of another time. Its old records then count as deleted. */
function isAnotherVersion(old: PassFacts, now: PassFacts): boolean {
  const [a, b] = [old.span, now.span];
  if (!a || !b) return !a;
  const sharedS = Math.min(a[1], b[1]) - Math.max(a[0], b[0]);
  return old.identity.mission === now.identity.mission && sharedS >= Math.min(a[1] - a[0], b[1] - b[0]) / 2;
}
