/** Says why an orbit that was given has served no pass. */
import { basename } from "node:path";
import { missionOfOrbit } from "../../src/config/tables.ts";
import { formatUtc } from "../../src/time/leap-seconds.ts";
import type { RunEvent } from "../events.ts";
import { ORBIT_ORDER, whyBetter } from "../preference.ts";
import type { RunContext } from "../run-context.ts";
import type { OrbitEntry, PassEntry } from "../store/index-entries.ts";
import type { OrbitInput } from "./outline-orbits.ts";

/**
 * An orbit that is given by name gets a warning in every run. One in a folder gets only a note, when it is first seen:
 * under cron, an orbit often arrives before its passes, and is kept after they are deleted.
 */
export function* explainUnusedOrbits(context: RunContext, files: readonly OrbitInput[]): Generator<RunEvent> {
  const { inputIndex, receipts } = context.store;
  const ofInterest = files.filter(({ input, named }) => named || !inputIndex.before(input.path));
  if (ofInterest.length === 0) return;
  const passes = inputIndex.seenPasses().filter(({ state }) => state !== "unselected");
  const orbitOf = ({ offered, rejected }: PassEntry): string =>
    offered.find((key) => !rejected.some((old) => old.key === key)) ?? "";
  const used = new Set(
    [...new Set(passes.map(orbitOf))].flatMap((key) => key.split("+").map((part) => part.split(":")[0])),
  );
  for (const { input, named } of ofInterest) {
    const orbit = inputIndex.get(input.path);
    if (orbit?.kind !== "orbit" || used.has(orbit.digest)) continue;
    // Passes that cannot be placed at all have their own warning, and the orbit is not at fault.
    const covered = passes.filter(({ offered }) => offered.some((key) => key.includes(orbit.digest)));
    const isBlameless =
      covered.length > 0 && covered.every(({ id }) => receipts.get(id)?.statistics.recordsWithState === 0);
    if (isBlameless && !named) continue;
    const message = `orbit ${input.path} is not used: ${causeOf(context, orbit, passes)}`;
    if (named) yield { event: "warning", message };
    else context.notes.push(message);
  }
}

function causeOf(
  { runSettings: { tables }, store }: RunContext,
  orbit: OrbitEntry,
  passes: readonly PassEntry[],
): string {
  const arcs = orbit.satellites.flatMap((satellite) => satellite.arcs);
  if (orbit.satellites.length === 0) return "none of its satellites flies low enough to carry an altimeter";
  if (arcs.length === 0) return "it has too few epochs in a row, or too long a step, to be interpolated";
  const isThis = (key: string): boolean => key.includes(orbit.digest);
  const covered = passes.filter(({ offered }) => offered.some(isThis));
  const rival = covered.find(({ rejected }) => !rejected.some(({ key }) => isThis(key)));
  const preferred = rival && store.receipts.get(rival.id)?.orbit;
  const reason =
    preferred && whyBetter(ORBIT_ORDER, preferred, { grade: orbit.grade, files: [basename(orbit.input.path)] });
  if (preferred) return `${preferred.files.join(" + ")} covers the same passes, and ${reason ?? "comes first"}`;
  if (covered.length > 0) {
    const names = orbit.satellites.map(({ id }) => missionOfOrbit(tables, id) ?? id).join(", ");
    return `no pass of its time, such as ${basename(covered[0].input.path)}, can be matched with its satellite (${names})`;
  }
  const touches = ({ pass: { span } }: PassEntry): boolean =>
    span !== null && arcs.some((arc) => arc.span[0] <= span[1] && arc.span[1] >= span[0]);
  const [start, end] = [
    arcs.reduce((least, { span }) => Math.min(least, span[0]), Infinity),
    arcs.reduce((most, { span }) => Math.max(most, span[1]), -Infinity),
  ].map((taiS) => formatUtc(tables.leaps, taiS).slice(0, 19));
  return `it runs from ${start} to ${end} UTC, and ${passes.some(touches) ? "covers no pass from end to end without a gap" : "no pass of this run lies in that time"}`;
}
