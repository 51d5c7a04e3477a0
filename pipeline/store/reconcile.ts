/**
 * Brings the results into line with the inputIndex, so that history leaves no trace: each result names the file that now
 * holds its measurements, and one whose file was replaced by a new version goes. A purged input's result stays.
 */
import { dirname } from "node:path";
import { groupBy } from "../../src/collections.ts";
import type { PassFacts } from "../../src/pass/pass.ts";
import type { PassEntry } from "./index-entries.ts";
import { markedOutput, parkedOutput, plainOutput } from "./naming.ts";
import { isFromRelease1, likenessOf, UNFINISHED } from "./receipt.ts";
import type { LoadedResult } from "./receipt-files.ts";
import { renameOutputs } from "./rename-outputs.ts";
import { isIntact, type Standing, type Store } from "./store.ts";

export function reconcile(store: Store, warnings: string[]): Standing[] {
  const { folder, receipts, inputIndex } = store;
  const entries = inputIndex.entries().filter((entry) => entry.kind === "pass");
  const holdersOf = new Map(groupBy(entries, ({ id }) => id).map((own) => [own[0].id, own]));
  const all = receipts.ids().flatMap((id) => {
    const result = receipts.get(id);
    return result
      ? [{ ...withHolder(store, result, holdersOf.get(id) ?? []), isIntact: isIntact(folder, result) }]
      : [];
  });

  const replaced = new Set(findReplaced(store, all, warnings));
  const kept = all.filter((standing) => !replaced.has(standing));
  const owned = new Set(kept.map(({ result }) => result.output.toLowerCase()));
  // Two shards or threads that meet copies of one pass at the same moment both write it.
  const doubles = kept.flatMap(({ result: { output, id }, holders }) =>
    holders.length > 1
      ? holders.flatMap(({ input }) => [plainOutput(output, input.path), markedOutput(output, input.path, id)])
      : [],
  );
  const unowned = [...doubles, ...[...replaced].flatMap(({ result }) => [result.output, parkedOutput(result)])];
  for (const output of unowned) if (!owned.has(output.toLowerCase())) folder.remove(output);
  for (const { result } of replaced) {
    receipts.remove(result.id);
    folder.removeIfEmpty(dirname(result.output));
  }
  return folder.access ? renameOutputs(store, kept) : kept;
}

/** Of several copies, the first by path among those that the run was given; else the one that it had. */
function withHolder(
  { inputIndex, receipts }: Store,
  result: LoadedResult,
  all: readonly PassEntry[],
): Omit<Standing, "isIntact"> {
  const holder =
    all.find(({ input }) => inputIndex.isFresh(input.path)) ??
    all.find(({ input }) => input.path === result.input.path) ??
    all[0];
  if (!holder) return { result, holders: [] };
  const { input, pass } = holder;
  const isSame = JSON.stringify([input, pass]) === JSON.stringify([result.input, result.pass]);
  return {
    result: isSame ? result : receipts.change(result, { input, pass }),
    holders: [holder, ...all.filter((other) => other !== holder)],
  };
}

function findReplaced({ inputIndex }: Store, all: readonly Standing[], warnings: string[]): Standing[] {
  const intact = new Map(all.flatMap(({ result, isIntact }) => (isIntact ? [[result.id, result]] : [])));
  const kindOf = ({ pass, statistics }: LoadedResult): string => `${likenessOf(pass)} ${statistics.hasNetCorrection}`;
  const hasOld = all.some(({ result }) => isFromRelease1(result.id));
  const redone = new Set(hasOld ? [...intact.values()].filter(({ id }) => !isFromRelease1(id)).map(kindOf) : []);

  return all.filter(({ result, holders }) => {
    if (holders.length > 0) return false;
    if (isFromRelease1(result.id) && redone.has(kindOf(result))) return true;
    const { path } = result.input;
    const entry = inputIndex.get(path);
    if (entry?.kind !== "pass") return false;
    if (!isAnotherVersion(result.pass, entry.pass)) {
      const before = inputIndex.before(path);
      if (before?.kind === "pass" && before.id === result.id)
        warnings.push(`${path} now holds another pass; the result of the one before stays, at ${result.output}`);
      return false;
    }
    const successor = intact.get(entry.id);
    if (result.orbit && successor?.orbit === null && result.outputBytes !== UNFINISHED)
      warnings.push(
        `${path} has changed, and its states now come from its track: give its orbit ${result.orbit.files.join(" + ")} again`,
      );
    return (
      successor !== undefined || (entry.state === "unselected" && likenessOf(entry.pass) !== likenessOf(result.pass))
    );
  });
}

/** A file that is overwritten with another time's records, as `latest.nc` may be, has had the old ones purged. */
function isAnotherVersion(old: PassFacts, now: PassFacts): boolean {
  const [a, b] = [old.span, now.span];
  if (!a || !b) return !a;
  const sharedS = Math.min(a[1], b[1]) - Math.max(a[0], b[0]);
  return old.identity.mission === now.identity.mission && sharedS >= Math.min(a[1] - a[0], b[1] - b[0]) / 2;
}
