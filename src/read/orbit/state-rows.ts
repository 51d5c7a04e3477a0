import { GM_M3_S2 } from "../../constants.ts";
import { InputError } from "../../errors.ts";
import { LIMITS, overLimit } from "../../limits.ts";
import { pickRows } from "../../numeric/columns.ts";
import { quantile } from "../../numeric/statistics.ts";
import { fillVelocities, splitIntoArcs } from "../../orbit/arcs.ts";
import { buildStates, distanceM, type EarthFixedStates, meanMotionRadS, radiusM } from "../../orbit/states.ts";
import { isSupportedTime } from "../../time/calendar.ts";
import type { SatelliteOrbit } from "./orbit-file.ts";

/** From just under the ground to the Moon's distance. */
export const [LOWEST_RADIUS_M, HIGHEST_RADIUS_M] = [6.3e6, 4e8];

/** The units in which velocities are met, whatever their file claims. */
const VELOCITY_UNITS = { "m/s": 1, "dm/s": 0.1, "km/s": 1000 } as const;
export type VelocityUnit = keyof typeof VELOCITY_UNITS;

export interface VelocityClaim {
  /** The unit that the format or the header states. */
  readonly stated: VelocityUnit | undefined;
  /** Whether another unit may be taken if the positions prove it. */
  readonly mayDiffer: boolean;
}

const FIELDS = ["taiS", "xM", "yM", "zM", "vxMS", "vyMS", "vzMS", "clockS", "place", "marks"] as const;

/** Gathers one satellite's states as a reader meets them, and checks that together they are an orbit. */
export class StateRows {
  readonly #file: string;
  readonly #id: string;
  readonly #placeName: string;
  #values = new Float64Array(256 * FIELDS.length);
  #count = 0;

  /** `placeName` is what the file's places are called in errors: "line" or "record". */
  constructor(file: string, id: string, placeName = "line") {
    this.#file = file;
    this.#id = id;
    this.#placeName = placeName;
  }

  addPosition(place: number, taiS: number, xM: number, yM: number, zM: number, clockS = Number.NaN): void {
    if (this.#count >= LIMITS.orbitStates)
      throw overLimit(this.#file, "the orbit has too many states", LIMITS.orbitStates);
    const distance = Math.sqrt(xM * xM + yM * yM + zM * zM);
    if (!(distance > LOWEST_RADIUS_M && distance < HIGHEST_RADIUS_M)) {
      this.#fail(
        place,
        `the position is ${(distance / 1e3).toPrecision(6)} km from the Earth's centre, which is no Earth orbit. Check its numbers and units.`,
      );
    }
    if (!isSupportedTime(taiS)) this.#fail(place, "the time is outside 1972 to 2100. Check it and its units.");
    const at = this.#count++ * FIELDS.length;
    if (at === this.#values.length) {
      const larger = new Float64Array(2 * at);
      larger.set(this.#values);
      this.#values = larger;
    }
    const values = this.#values;
    values[at] = taiS;
    values[at + 1] = xM;
    values[at + 2] = yM;
    values[at + 3] = zM;
    values[at + 4] = values[at + 5] = values[at + 6] = Number.NaN;
    values[at + 7] = clockS;
    values[at + 8] = place;
  }

  /** Of the position added last, in the file's own unit. */
  addVelocity(vx: number, vy: number, vz: number): void {
    const at = (this.#count - 1) * FIELDS.length;
    this.#values[at + 4] = vx;
    this.#values[at + 5] = vy;
    this.#values[at + 6] = vz;
  }

  /** Sets bits of `CLOCK_MARKS` on the position added last. */
  addMarks(marks: number): void {
    this.#values[(this.#count - 1) * FIELDS.length + 9] = marks;
  }

  /** Puts the states in time order and SI units, cuts them into arcs and derives missing velocities. */
  finish(claim: VelocityClaim, notes: Set<string>): SatelliteOrbit {
    const order = this.#timeOrder();
    const column = (field: (typeof FIELDS)[number]): Float64Array =>
      order ? pickRows(this.#column(field), order) : this.#column(field);
    const states = buildStates(column);
    const places = column("place");
    const arcs = splitIntoArcs(states);
    const unit = this.#velocityUnit(states, arcs, claim, places);
    if (unit === undefined) notes.add("velocities are derived from the positions");
    else if (unit !== claim.stated)
      notes.add(
        `velocities are in ${unit}, as the positions show${claim.stated ? `, not in the format's ${claim.stated}` : ""}`,
      );
    const factor = VELOCITY_UNITS[unit ?? "m/s"];
    for (const values of [states.vxMS, states.vyMS, states.vzMS])
      for (let i = 0; i < values.length; i++) values[i] *= factor;

    let first = 0;
    for (const arc of arcs) {
      fillVelocities(arc);
      const wrong = firstInconsistentEpoch(arc);
      if (wrong > 0)
        this.#fail(
          places[first + wrong],
          `the state of ${this.#id} does not follow from the one before it. Check both for a wrong time or number.`,
        );
      first += arc.taiS.length;
    }
    const clockMarks = Uint8Array.from(column("marks"));
    return {
      id: this.#id,
      states,
      arcs,
      clockOffsetsS: column("clockS"),
      ...(clockMarks.some(Boolean) && { clockMarks }),
    };
  }

  #column(field: (typeof FIELDS)[number]): Float64Array {
    const column = new Float64Array(this.#count);
    const offset = FIELDS.indexOf(field);
    for (let i = 0; i < column.length; i++) column[i] = this.#values[i * FIELDS.length + offset];
    return column;
  }

  /** Rows in time order with repeats dropped, or undefined if they are so already. */
  #timeOrder(): number[] | undefined {
    const taiS = this.#column("taiS");
    if (taiS.every((time, i) => i === 0 || time > taiS[i - 1])) return undefined;
    const states = buildStates((field) => this.#column(field));
    const places = this.#column("place");
    const order = [...taiS.keys()].sort((a, b) => taiS[a] - taiS[b]);
    return order.filter((row, k) => {
      const before = order[k - 1];
      if (k === 0 || taiS[row] > taiS[before]) return true;
      if (distanceM(states, row, states, before) < 10) return false;
      const advice = "Were the seconds dropped from the times, or are two satellites mixed?";
      return this.#fail(
        places[row],
        `the time repeats that of ${this.#placeName} ${places[before]}, with another position. ${advice}`,
      );
    });
  }

  /** Undefined if there are no velocities. */
  #velocityUnit(
    states: EarthFixedStates,
    arcs: EarthFixedStates[],
    claim: VelocityClaim,
    places: Float64Array,
  ): VelocityUnit | undefined {
    const first = states.vxMS.findIndex((value) => !Number.isNaN(value));
    if (first < 0) return undefined;
    const measured = measuredFactor(arcs);
    const all = Object.keys(VELOCITY_UNITS) as VelocityUnit[];
    const allowed = claim.stated
      ? [claim.stated, ...(claim.mayDiffer ? all : [])]
      : all.filter((unit) => unit !== "dm/s" || measured);
    const unit = allowed.find((name) =>
      measured
        ? Math.abs(VELOCITY_UNITS[name] / measured - 1) < 0.1
        : isOrbitalSpeed(states, first, VELOCITY_UNITS[name]),
    );
    if (unit) return unit;
    // A geostationary satellite hardly moves, so nothing can be read from its speed.
    if (claim.stated && !measured && radiusM(states, first) > 3e7) return claim.stated;
    const evidence = measured
      ? `the positions move ${measured.toPrecision(4)} m/s for each unit of velocity`
      : "the speed is not that of an orbit";
    return this.#fail(
      places[first],
      `${evidence}, which does not fit ${claim.stated ?? "m/s or km/s"}. Check the units of time, position and velocity.`,
    );
  }

  #fail(place: number, problem: string): never {
    throw new InputError(this.#file, `${this.#placeName} ${place}: ${problem}`);
  }
}

/** Metres per second in one unit of velocity, from how far the positions move. Undefined if no step can show it. */
function measuredFactor(arcs: readonly EarthFixedStates[]): number | undefined {
  const factors: number[] = [];
  for (const arc of arcs) {
    for (let i = 1; i < arc.taiS.length && factors.length < 200; i++) {
      const speed =
        (Math.hypot(arc.vxMS[i], arc.vyMS[i], arc.vzMS[i]) +
          Math.hypot(arc.vxMS[i - 1], arc.vyMS[i - 1], arc.vzMS[i - 1])) /
        2;
      const movedM = distanceM(arc, i, arc, i - 1);
      if (speed > 0 && movedM > 1) factors.push(movedM / (arc.taiS[i] - arc.taiS[i - 1]) / speed);
    }
  }
  return quantile(factors, 0.5) || undefined;
}

/** Within a factor of three of a circular orbit's speed, which leaves room for eccentricity and for either frame. */
function isOrbitalSpeed(states: EarthFixedStates, i: number, factor: number): boolean {
  const ratio =
    (factor * Math.hypot(states.vxMS[i], states.vyMS[i], states.vzMS[i])) / Math.sqrt(GM_M3_S2 / radiusM(states, i));
  return ratio > 1 / 3 && ratio < 3;
}

/** The first epoch that the mean velocity does not lead to, within twice the trapezoid rule's error; or −1. */
function firstInconsistentEpoch(arc: EarthFixedStates): number {
  const { taiS, xM, yM, zM, vxMS, vyMS, vzMS } = arc;
  for (let i = 1; i < taiS.length; i++) {
    const halfS = (taiS[i] - taiS[i - 1]) / 2;
    const missX = xM[i] - xM[i - 1] - (vxMS[i] + vxMS[i - 1]) * halfS;
    const missY = yM[i] - yM[i - 1] - (vyMS[i] + vyMS[i - 1]) * halfS;
    const missZ = zM[i] - zM[i - 1] - (vzMS[i] + vzMS[i - 1]) * halfS;
    const radius = radiusM(arc, i);
    // The rule errs by r·θ³/12 over an angle θ, to which the Earth's turning adds. The rest allows for manoeuvres.
    const angleRad = 2 * halfS * (1.3 * meanMotionRadS(radius) + 7.3e-5);
    const allowedM = (radius * angleRad * angleRad * angleRad) / 6 + 10 * halfS + 20;
    if (missX * missX + missY * missY + missZ * missZ > allowedM * allowedM) return i;
  }
  return -1;
}
