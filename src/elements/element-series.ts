/** The sets of one satellite over time: which one to use at an instant, and which ones cannot be right. */
import { groupBy } from "../collections.ts";
import { DAY_S } from "../constants.ts";
import { countUpTo } from "../numeric/arrays.ts";
import { combined, norm } from "../numeric/vector.ts";
import { type EarthFixedStates, positionM, radiusM } from "../orbit/states.ts";
import { type ElementKind, type ElementSet, elementTermNs, VALIDITY_S } from "./element-set.ts";

/** A set is compared with the sets of this many epochs before it, and of as many after it. */
const NEIGHBOURS = 3;
/** An outlier differs from the sets on both sides by this many times what those two sides differ. */
const OUTLIER_RATIO = 5;
/**
 * Sets are compared if they are at most `withinS` apart. An outlier differs by more than `leastNs`. If it has neighbours
 * on one side only, it may follow a manoeuvre, so it must differ by more than `oneSidedNs`. A satellite's first TLEs show
 * it on the way to its working orbit, so they may differ by any amount.
 */
const OUTLIER_LIMITS: Readonly<Record<ElementKind, { withinS: number; leastNs: number; oneSidedNs: number }>> = {
  almanac: { withinS: 30 * DAY_S, leastNs: 0.5, oneSidedNs: 5 },
  broadcast: { withinS: DAY_S / 2, leastNs: 0.5, oneSidedNs: 5 },
  state: { withinS: DAY_S / 4, leastNs: 0.5, oneSidedNs: 5 },
  tle: { withinS: 10 * DAY_S, leastNs: 1, oneSidedNs: Number.POSITIVE_INFINITY },
};

/** A set whose eccentricity term is far from that of the sets around it. */
export interface OutlyingSet {
  readonly set: ElementSet;
  /** The amplitude of the difference between its term and theirs. */
  readonly differenceNs: number;
}

/**
 * All the sets of one satellite. It leaves out the outliers, such as a record that holds another satellite's values,
 * and uses the nearest of the other sets at each time. Unhealthy sets are used like any other.
 */
export class ElementSeries {
  readonly outliers: readonly OutlyingSet[];
  /** The sets that are not outliers, in the order in which they were given. */
  readonly sets: readonly ElementSet[];
  /** The sets of each kind in time order, with one for each epoch, and those epochs. */
  readonly #kinds: { sets: ElementSet[]; epochsS: Float64Array }[];

  constructor(sets: readonly ElementSet[]) {
    this.outliers = groupBy(sets, (set) => set.kind).flatMap(outliersAmong);
    const leftOut = new Set(this.outliers.map(({ set }) => set));
    this.sets = sets.filter((set) => !leftOut.has(set));
    this.#kinds = groupBy(this.sets, (set) => set.kind).map((ofKind) => {
      const inOrder = firstOfEachEpoch(ofKind);
      return { sets: inOrder, epochsS: Float64Array.from(inOrder, (set) => set.epochTaiS) };
    });
  }

  /** The set whose epoch is nearest to a time, whether or not it is valid then. */
  nearest(taiS: number): ElementSet {
    return this.#around(taiS)[0];
  }

  /** The nearest set that is valid at a time, if there is one. */
  validAt(taiS: number): ElementSet | undefined {
    return this.#around(taiS).find((set) => Math.abs(set.epochTaiS - taiS) <= VALIDITY_S[set.kind]);
  }

  /** The eccentricity term at each time, in ns and with the sign of 2r·v/c². It is NaN where no set is valid. */
  termsNs(taiS: Float64Array): Float64Array {
    return taiS.map((timeS) => {
      const set = this.validAt(timeS);
      return set ? elementTermNs(set, timeS) : Number.NaN;
    });
  }

  /** The sets of each kind just before and just after a time, the nearest first. */
  #around(taiS: number): ElementSet[] {
    return this.#kinds
      .flatMap(({ sets, epochsS }) => {
        const next = countUpTo(epochsS, taiS);
        return sets.slice(Math.max(0, next - 1), next + 1);
      })
      .sort((a, b) => Math.abs(a.epochTaiS - taiS) - Math.abs(b.epochTaiS - taiS));
  }
}

/** Groups the sets that share an epoch, as Galileo's two messages do. The groups are in time order. */
export function byEpoch(sets: readonly ElementSet[]): ElementSet[][] {
  return groupBy(sets, (set) => String(set.epochTaiS)).sort(([a], [b]) => a.epochTaiS - b.epochTaiS);
}

/** Keeps one set of each epoch, in time order. */
export const firstOfEachEpoch = (sets: readonly ElementSet[]): ElementSet[] => byEpoch(sets).map(([first]) => first);

/**
 * Compares each set's term with the median term of the sets before it, and with that of the sets after it. After a
 * manoeuvre a set agrees with one side, so it is no outlier. The terms are taken at two times, a quarter of a
 * revolution apart, so that their distance is the amplitude of the difference, whatever its phase.
 */
function outliersAmong(sets: readonly ElementSet[]): OutlyingSet[] {
  const { withinS, leastNs, oneSidedNs } = OUTLIER_LIMITS[sets[0].kind];
  const epochs = byEpoch(sets);
  return epochs.flatMap((ofEpoch, k) =>
    ofEpoch.flatMap((set) => {
      const timesS = [set.epochTaiS, set.epochTaiS + Math.PI / 2 / set.meanMotionRadS];
      const termsOf = (group: readonly ElementSet[]): number[] =>
        timesS.map((timeS) => median(group.map((member) => elementTermNs(member, timeS))));
      const sides = [epochs.slice(Math.max(0, k - NEIGHBOURS), k), epochs.slice(k + 1, k + 1 + NEIGHBOURS)]
        .map((side) => side.map(([first]) => first))
        .map((side) => side.filter((other) => Math.abs(other.epochTaiS - set.epochTaiS) <= withinS))
        .filter((side) => side.length > 0);
      if (sides.length < 2 && sides[0]?.length !== NEIGHBOURS) return [];

      const [terms, before, after] = [[set], ...sides].map(termsOf);
      const differenceNs = Math.min(distance(terms, before), distance(terms, after ?? before));
      const limitNs = after ? Math.max(leastNs, OUTLIER_RATIO * distance(before, after)) : oneSidedNs;
      return differenceNs > limitNs ? [{ set, differenceNs }] : [];
    }),
  );
}

const median = (values: number[]): number => values.sort((a, b) => a - b)[(values.length - 1) >> 1];
const distance = (a: readonly number[], b: readonly number[]): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** A TLE is good to a few kilometres near its epoch. Satellites that fly in tandem are 200 km apart or more. */
const SAME_SATELLITE_M = 100e3;

/**
 * Finds the satellite whose TLEs describe an orbit, by its position, since an orbit file has no catalogue number.
 * `satellites` holds the sets of each satellite. The result is the sets of the nearest one, if one is near enough.
 */
export function tlesOfOrbit(satellites: readonly ElementSet[][], states: EarthFixedStates): ElementSet[] | undefined {
  let best: { sets?: ElementSet[]; distanceM: number } = { distanceM: SAME_SATELLITE_M };
  for (const sets of satellites) {
    for (const { stateAt, epochTaiS, semiMajorAxisM, eccentricity } of sets) {
      const row = Math.max(0, countUpTo(states.taiS, epochTaiS) - 1);
      if (!stateAt || Math.abs(states.taiS[row] - epochTaiS) > VALIDITY_S.tle) continue;
      // Most objects of a whole catalogue never reach this height, and need not be propagated.
      if (Math.abs(radiusM(states, row) - semiMajorAxisM) > semiMajorAxisM * eccentricity + SAME_SATELLITE_M) continue;
      const state = stateAt(states.taiS[row]);
      const distanceM = state ? norm(combined(1, state.positionM, -1, positionM(states, row))) : Number.NaN;
      if (distanceM < best.distanceM) best = { sets, distanceM };
    }
  }
  return best.sets;
}
