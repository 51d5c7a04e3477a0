/**
 * Finds steps: lasting changes in the level of a series, as when an altimeter changes to its spare side. The search
 * compares neighbouring passes, so it needs no model of the level's slow drift.
 */
import { DAY_S } from "../../constants.ts";
import { median, rms, SIGMA_PER_MEDIAN } from "../../numeric/statistics.ts";
import { SIGMAS } from "../verdict.ts";
import type { FittedPass } from "./fitted.ts";
import { FEWEST_PASSES, LEAST_DISTANCE_M, ROUNDING_M, SCATTERS } from "./model.ts";
import type { Cut } from "./windows.ts";

/** An ageing oscillator moves the level by no more than this. Jason-3's moves it by 0.06 mm a day. */
const FASTEST_DRIFT_M_S = 2e-4 / DAY_S;
/** Up to this many wrong passes in a row do not end a run, if the run goes on after them. */
const MOST_INTERRUPTING = 2;
/** A step and two wrong passes make this many jumps. */
const MOST_TRIAL_CUTS = 5;

/** A lasting change in the level of the net instrument correction, between two passes of one series. */
export interface Step {
  readonly series: string;
  /** The last pass at the old level and the first at the new one, as indices into the passes that were fitted. */
  readonly passBefore: number;
  readonly passAfter: number;
  /** The times of the last usable record at the old level and of the first at the new one, in TAI seconds since 2000. */
  readonly beforeS: number;
  readonly afterS: number;
  /** The level after the step less the level before it. */
  readonly sizeM: number;
  /** The standard error of the size. */
  readonly sizeSeM: number;
}

/** Says whether the levels of two groups of passes differ by more than noise and drift can explain. */
type AreApart = (a: number | readonly number[], b: number | readonly number[]) => boolean;

/**
 * Searches one series, whose passes are given in time order. Jumps between neighbours cut the series into runs, and a
 * run of five passes is a level. The suspects are the other passes, unless they agree with a level beside them.
 */
export function findSteps(passes: readonly FittedPass[]): { steps: Step[]; suspects: number[] } {
  const jumpsM = passes.slice(1).map(({ steadyM }, k) => Math.abs(steadyM - passes[k].steadyM));
  const limitM = Math.max(LEAST_DISTANCE_M, SCATTERS * SIGMA_PER_MEDIAN * median(jumpsM));
  const middle = (key: "steadyM" | "startS", at: number | readonly number[]): number =>
    typeof at === "number" ? passes[at][key] : median(at.map((k) => passes[k][key]));
  const areApart: AreApart = (a, b) =>
    Math.abs(middle("steadyM", a) - middle("steadyM", b)) >
    limitM + FASTEST_DRIFT_M_S * Math.abs(middle("startS", a) - middle("startS", b));
  const levels = runsOf(passes.length, areApart).filter((run) => run.length >= FEWEST_PASSES);

  const suspects: number[] = [];
  const inLevels = levels.flat();
  for (let k = 0, next = 0; k < passes.length && levels.length > 0; k++) {
    if (k === inLevels[next]) next++;
    else if (inLevels.slice(Math.max(next - 1, 0), next + 1).every((beside) => areApart(k, beside)))
      suspects.push(passes[k].pass);
  }

  // The size of a step is one jump. Its error is the usual jump, the products' rounding, and the drift meanwhile.
  const noiseM = Math.hypot(rms(jumpsM.filter((jumpM) => jumpM <= limitM)), ROUNDING_M);
  const steps = levels.slice(1).flatMap((later, k): Step[] => {
    const [old, fresh] = [levels[k].slice(-FEWEST_PASSES), later.slice(0, FEWEST_PASSES)];
    let [last, first] = [old[FEWEST_PASSES - 1], fresh[0]];
    if (!areApart(last, first) || !areApart(old, fresh)) return [];
    // Passes between the two runs may belong to either level.
    for (let at = first - 1; at > last; at--) if (!areApart(at, fresh[0])) first = at;
    for (let at = last + 1; at < first; at++) if (!areApart(at, old[FEWEST_PASSES - 1])) last = at;
    const [before, after] = [passes[last], passes[first]];
    const sides = { passBefore: before.pass, passAfter: after.pass, beforeS: before.endS, afterS: after.startS };
    // The two levels refer to different altitudes. Either window's s can convert between them, which adds an error.
    const [shiftM, otherShiftM] = [before, after].map(
      ({ window }) => window.scale * (after.window.altM - before.window.altM),
    );
    const sizeM = after.steadyM - before.steadyM - (shiftM + otherShiftM) / 2;
    const errorM = Math.hypot(noiseM, (shiftM - otherShiftM) / 2);
    // A step is reported only when its size is certain.
    if (!(Math.abs(sizeM) > Math.max(LEAST_DISTANCE_M, SIGMAS * errorM))) return [];
    const driftM = (FASTEST_DRIFT_M_S / 2) * (after.startS - before.startS);
    return [{ series: after.series, ...sides, sizeM, sizeSeM: Math.hypot(errorM, driftM) }];
  });
  return { steps, suspects };
}

/** The largest jumps of a series that drift cannot explain, apart from its known steps. */
export function largestJumps(passes: readonly FittedPass[], steps: readonly Step[]): Cut[] {
  const known = new Set(steps.map(({ passAfter }) => passAfter));
  const jumps = passes.slice(1).flatMap(({ pass, series, startS, steadyM }, k) => {
    const sizeM = Math.abs(steadyM - passes[k].steadyM) - FASTEST_DRIFT_M_S * (startS - passes[k].startS);
    return sizeM > LEAST_DISTANCE_M && !known.has(pass) ? [{ series, afterS: startS, sizeM }] : [];
  });
  return jumps.sort((a, b) => b.sizeM - a.sizeM).slice(0, MOST_TRIAL_CUTS);
}

/** Cuts a series into runs of passes whose levels agree. A run lists the places of its passes in the series. */
function runsOf(count: number, areApart: AreApart): number[][] {
  const runs: number[][] = [];
  const lastOf = (k: number): number => runs[k][runs[k].length - 1];
  for (let at = 0; at < count; at++) {
    const isInReach = (k: number): boolean => k >= 0 && at - lastOf(k) <= 1 + MOST_INTERRUPTING;
    let k = runs.length - 1;
    while (isInReach(k) && areApart(lastOf(k), at)) k--;
    if (isInReach(k)) {
      // The passes that interrupted this run belong to no run.
      runs.length = k + 1;
      runs[k].push(at);
    } else runs.push([at]);
  }
  return runs;
}
