/** An arc is a stretch of an orbit without a gap or a manoeuvre. Interpolation never leaves its arc. */
import { epochsAfterGaps } from "./gaps.ts";
import { differentiateAt, FEWEST_EPOCHS } from "./interpolation.ts";
import { type EarthFixedStates, sliceStates } from "./states.ts";
import { differentiateUnevenAt, hasUnevenSteps } from "./uneven-steps.ts";

/** A sealed end of an arc is never joined to the next arc, however near it lies. A manoeuvre seals an end, for example. */
export interface Seals {
  readonly sealedStart?: boolean;
  readonly sealedEnd?: boolean;
}

/** States with no gap or manoeuvre among them. */
export interface Arc extends EarthFixedStates, Seals {
  readonly uneven?: boolean;
  /** A longer arc that contains this one. Its extra states are used only to interpolate within this arc. */
  readonly padded?: Arc;
}

/** Cuts a satellite's states at its gaps and manoeuvres. The arcs share their memory with `states`. */
export function splitIntoArcs(
  states: EarthFixedStates,
  afterGaps: readonly number[] = epochsAfterGaps(states, "fixed"),
  afterManoeuvres: ReadonlySet<number> = new Set(),
): Arc[] {
  const count = states.taiS.length;
  const cuts = [...new Set([0, ...afterGaps, ...afterManoeuvres, count])].sort((a, b) => a - b);
  return cuts.slice(1).map((end, k) => {
    const start = cuts[k];
    const arc = sliceStates(states, start, end);
    // Beside an arc with uneven steps, a gap cannot be told from one more long step.
    const uneven = hasUnevenSteps(arc.taiS);
    const sealedStart = afterManoeuvres.has(start) || (uneven && start > 0);
    const sealedEnd = afterManoeuvres.has(end) || (uneven && end < count);
    return { ...arc, uneven, sealedStart, sealedEnd };
  });
}

export function canInterpolate(arc: Arc): boolean {
  return (arc.padded ?? arc).taiS.length >= FEWEST_EPOCHS;
}

/** Derives, in place, the velocities that an arc lacks. They stay unknown in an arc that is too short. */
export function fillVelocities(arc: Arc): void {
  const { vxMS, vyMS, vzMS } = arc;
  if (arc.taiS.length < FEWEST_EPOCHS || ![vxMS, vyMS, vzMS].some((values) => values.includes(Number.NaN))) return;
  const differentiate = arc.uneven ? differentiateUnevenAt : differentiateAt;
  for (let i = 0; i < vxMS.length; i++) {
    if (Number.isNaN(vxMS[i] + vyMS[i] + vzMS[i])) [vxMS[i], vyMS[i], vzMS[i]] = differentiate(arc, i);
  }
}
