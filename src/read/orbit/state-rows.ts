/** Collects the states that a reader finds, and makes a checked orbit of them. Every orbit reader uses this. */
import { InputError, quoted } from "../../errors.ts";
import { checkLimit, LIMITS } from "../../limits.ts";
import { ascendingOrder } from "../../numeric/arrays.ts";
import { type Arc, fillVelocities, splitIntoArcs } from "../../orbit/arcs.ts";
import { epochsAfterGaps, type StepRule } from "../../orbit/gaps.ts";
import { buildStates, distanceM, type EarthFixedStates } from "../../orbit/states.ts";
import { isSupportedTime } from "../../time/calendar.ts";
import { CLOCK_MARKS, type SatelliteOrbit } from "./orbit-file.ts";
import type { VelocityUnit } from "./state-checks.ts";
import { coarsenessOf, firstInconsistentEpoch, VELOCITY_UNITS, velocityUnitOf } from "./state-checks.ts";

/** The range of distances from the Earth's centre that an orbit may have: from just under the ground to the Moon. */
export const [LOWEST_RADIUS_M, MOON_DISTANCE_M] = [6.3e6, 4e8];

/** A temporary bit beside those of `CLOCK_MARKS`. It marks a state that lies within a manoeuvre. */
const THRUSTING = 128;
const MOST_QUALITY_LABELS = 8;

/** Makes the columns of an orbit. `places` holds the line or record that each row came from. */
function newColumns(rows: number) {
  const states = buildStates(() => new Float64Array(rows));
  return { ...states, clockS: new Float64Array(rows), places: new Uint32Array(rows), marks: new Uint8Array(rows) };
}

/** Collects one satellite's states in the order of the file, and checks that together they are an orbit. */
export class StateRows {
  /** These columns become the orbit's arrays, so millions of states are in memory only once. */
  #columns = newColumns(8);
  #length = 0;
  /** The number of states that have each label of poor quality. */
  readonly #poorStates = new Map<string, number>();
  #inOrder = true;
  #marked = false;

  /** `placeName` is the word that error messages use for a place in the file: "line" or "record". */
  constructor(
    readonly file: string,
    readonly id: string,
    readonly placeName = "line",
  ) {}

  addPosition(place: number, taiS: number, xM: number, yM: number, zM: number, clockS = Number.NaN): void {
    checkLimit(this.file, "the orbit has too many states", this.#length + 1, LIMITS.orbitStates);
    const distance = Math.sqrt(xM * xM + yM * yM + zM * zM);
    if (!(distance > LOWEST_RADIUS_M && distance < MOON_DISTANCE_M)) {
      const found = `the position is ${(distance / 1e3).toPrecision(6)} km from the Earth's centre`;
      this.#fail(place, `${found}, which is not an Earth orbit. Check its numbers and units.`);
    }
    if (!isSupportedTime(taiS)) this.#fail(place, "the time is outside 1972 to 2100. Check it and its units.");
    if (this.#length === this.#columns.taiS.length) this.#grow();
    const columns = this.#columns;
    const row = this.#length++;
    if (row > 0 && taiS <= columns.taiS[row - 1]) this.#inOrder = false;
    columns.taiS[row] = taiS;
    columns.xM[row] = xM;
    columns.yM[row] = yM;
    columns.zM[row] = zM;
    columns.vxMS[row] = columns.vyMS[row] = columns.vzMS[row] = Number.NaN;
    columns.clockS[row] = clockS;
    columns.places[row] = place;
  }

  /** Gives the last position its velocity, in the unit that the file uses. */
  addVelocity(vx: number, vy: number, vz: number): void {
    const row = this.#length - 1;
    this.#columns.vxMS[row] = vx;
    this.#columns.vyMS[row] = vy;
    this.#columns.vzMS[row] = vz;
  }

  /** Sets bits of `CLOCK_MARKS` on the position added last. */
  addMarks(marks: number): void {
    this.#columns.marks[this.#length - 1] |= marks;
    this.#marked ||= marks !== 0;
  }

  /** Gives the last position its quality label. A poor state is still used, because each pass checks its orbit. */
  addQuality(label: string): void {
    if (/man(oeu|eu|oe)v/i.test(label)) this.addMarks(THRUSTING);
    else if (!/^(0*|nominal)$/i.test(label)) {
      const key = this.#poorStates.has(label) || this.#poorStates.size < MOST_QUALITY_LABELS ? label : "other";
      this.#poorStates.set(key, (this.#poorStates.get(key) ?? 0) + 1);
    }
  }

  /** Makes the orbit: sorted, cut into arcs, and with all velocities. `units` are those that the velocities may have. */
  finish(units: VelocityUnit[], steps: StepRule, notes: Set<string>): SatelliteOrbit {
    const columns = this.#columns;
    if (!this.#inOrder) this.#sortByTime();
    const states = this.#states();
    const clockMarks = this.#marked ? columns.marks.subarray(0, this.#length) : undefined;
    const afterManoeuvres = clockMarks ? markManoeuvres(clockMarks) : new Set<number>();
    const afterGaps = epochsAfterGaps(states, steps);
    const tooMany = "the orbit has too many gaps, or steps too long to interpolate";
    checkLimit(this.file, tooMany, 1 + afterGaps.length + afterManoeuvres.size, LIMITS.orbitArcs);
    const arcs = splitIntoArcs(states, afterGaps, afterManoeuvres);
    if (afterManoeuvres.size > 0)
      notes.add(`a manoeuvre of ${this.id} is flagged, and nothing is interpolated across it`);
    for (const [label, count] of this.#poorStates)
      notes.add(`states used though their quality is ${quoted(label)}: ${count}`);
    if (states.vxMS.every(Number.isNaN)) notes.add("velocities are derived from the positions");
    else this.#convertVelocities(states, arcs, units, notes);

    const tooCoarse = coarsenessOf(arcs);
    if (tooCoarse) notes.add(tooCoarse);
    const advice = tooCoarse ? `, since ${tooCoarse}` : ". Check both for a wrong time or number.";
    let first = 0;
    for (const arc of arcs) {
      fillVelocities(arc);
      const wrong = firstInconsistentEpoch(arc);
      const problem = `the state of ${this.id} does not follow from the one before it`;
      if (wrong > 0) this.#fail(columns.places[first + wrong], problem + advice);
      first += arc.taiS.length;
    }
    const orbit = { id: this.id, states, arcs, clockOffsetsS: columns.clockS.subarray(0, this.#length) };
    return { ...orbit, ...(clockMarks && { clockMarks }), ...(tooCoarse && { tooCoarse }) };
  }

  #states(): EarthFixedStates {
    return buildStates((key) => this.#columns[key].subarray(0, this.#length));
  }

  /** Memory that is never written costs nothing, so growing by a large factor is cheap and saves copies. */
  #grow(): void {
    const filled = Object.values(this.#columns);
    this.#columns = newColumns(Math.min(4 * this.#length, LIMITS.orbitStates));
    for (const [k, column] of Object.values(this.#columns).entries()) column.set(filled[k]);
  }

  /** Puts the rows in time order, and drops those that repeat another. */
  #sortByTime(): void {
    const states = this.#states();
    const { taiS, places, marks } = this.#columns;
    const order = ascendingOrder(states.taiS);
    let kept = 1;
    for (const row of order.subarray(1)) {
      const before = order[kept - 1];
      if (taiS[row] > taiS[before]) order[kept++] = row;
      else if (distanceM(states, row, states, before) < 10) marks[before] |= marks[row];
      else {
        const advice = "Were the seconds dropped from the times, or are two satellites mixed?";
        const problem = `the time repeats that of ${this.placeName} ${places[before]}, with another position.`;
        this.#fail(places[row], `${problem} ${advice}`);
      }
    }
    const sorted = new Float64Array(kept);
    for (const column of Object.values(this.#columns)) {
      for (let i = 0; i < kept; i++) sorted[i] = column[order[i]];
      column.set(sorted);
    }
    this.#length = kept;
  }

  #convertVelocities(states: EarthFixedStates, arcs: readonly Arc[], units: VelocityUnit[], notes: Set<string>): void {
    const first = states.vxMS.findIndex((value) => !Number.isNaN(value));
    const unit = velocityUnitOf(states, arcs, first, units);
    if (typeof unit !== "string") this.#fail(this.#columns.places[first], unit.problem);
    const contrast = units[0] ? `, not in the format's ${units[0]}` : "";
    if (unit !== units[0]) notes.add(`velocities are in ${unit}, as the positions show${contrast}`);
    const factor = VELOCITY_UNITS[unit];
    for (const values of [states.vxMS, states.vyMS, states.vzMS])
      for (let i = 0; i < values.length; i++) values[i] *= factor;
  }

  #fail(place: number, problem: string): never {
    throw new InputError(this.file, `${this.placeName} ${place}: ${problem}`);
  }
}

/** Marks and returns the epochs that follow a manoeuvre. A state within a manoeuvre is cut off on both sides. */
function markManoeuvres(marks: Uint8Array): Set<number> {
  const epochs = new Set<number>();
  for (let i = 0; i < marks.length; i++) {
    if (marks[i] & THRUSTING) epochs.add(i).add(i + 1);
    else if (marks[i] & CLOCK_MARKS.manoeuvre) epochs.add(i);
    if (epochs.has(i)) marks[i] = (marks[i] & ~THRUSTING) | CLOCK_MARKS.manoeuvre;
  }
  return epochs;
}
