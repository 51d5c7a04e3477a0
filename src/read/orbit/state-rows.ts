/** Collects the states that a reader finds, and makes a checked orbit of them. Every orbit reader uses this. */
import { InputError } from "../../errors.ts";
import { LIMITS, overLimit } from "../../limits.ts";
import { ascendingOrder } from "../../numeric/arrays.ts";
import { type Arc, fillVelocities, splitIntoArcs } from "../../orbit/arcs.ts";
import { epochsAfterGaps, type StepRule } from "../../orbit/gaps.ts";
import { buildStates, distanceM, type EarthFixedStates } from "../../orbit/states.ts";
import { isSupportedTime } from "../../time/calendar.ts";
import { CLOCK_MARKS, type SatelliteOrbit } from "./orbit-file.ts";
import { QualityTally } from "./quality.ts";
import {
  coarsenessOf,
  firstInconsistentEpoch,
  VELOCITY_UNITS,
  type VelocityClaim,
  velocityUnitOf,
} from "./state-checks.ts";

/** The range of distances from the Earth's centre that an orbit may have: from just under the ground to the Moon. */
export const [LOWEST_RADIUS_M, MOON_DISTANCE_M] = [6.3e6, 4e8];

/** A temporary bit beside those of `CLOCK_MARKS`. It marks a state that lies within a manoeuvre. */
const THRUSTING = 128;

/** Collects one satellite's states in the order of the file, and checks that together they are an orbit. */
export class StateRows {
  readonly #columns = new StateColumns();
  readonly #qualities = new QualityTally();
  #inOrder = true;
  #marked = false;

  /** `placeName` is the word that error messages use for a place in the file: "line" or "record". */
  constructor(
    readonly file: string,
    readonly id: string,
    readonly placeName = "line",
  ) {}

  addPosition(place: number, taiS: number, xM: number, yM: number, zM: number, clockS = Number.NaN): void {
    const columns = this.#columns;
    if (columns.length >= LIMITS.orbitStates)
      throw overLimit(this.file, "the orbit has too many states", LIMITS.orbitStates);
    const distance = Math.sqrt(xM * xM + yM * yM + zM * zM);
    if (!(distance > LOWEST_RADIUS_M && distance < MOON_DISTANCE_M)) {
      const found = `the position is ${(distance / 1e3).toPrecision(6)} km from the Earth's centre`;
      this.#fail(place, `${found}, which is not an Earth orbit. Check its numbers and units.`);
    }
    if (!isSupportedTime(taiS)) this.#fail(place, "the time is outside 1972 to 2100. Check it and its units.");
    const row = columns.addRow();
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
    const columns = this.#columns;
    const row = columns.length - 1;
    columns.vxMS[row] = vx;
    columns.vyMS[row] = vy;
    columns.vzMS[row] = vz;
  }

  /** Sets bits of `CLOCK_MARKS` on the position added last. */
  addMarks(marks: number): void {
    this.#columns.marks[this.#columns.length - 1] |= marks;
    this.#marked ||= marks !== 0;
  }

  /** Gives the last position the quality label that the file has for it. */
  addQuality(label: string): void {
    if (this.#qualities.add(label) === "manoeuvre") this.addMarks(THRUSTING);
  }

  /** Puts the states in time order and SI units, cuts them into arcs and derives missing velocities. */
  finish(claim: VelocityClaim, steps: StepRule, notes: Set<string>): SatelliteOrbit {
    const columns = this.#columns;
    if (!this.#inOrder) columns.keepRows(this.#timeOrder());
    const states = this.#states();
    const clockMarks = this.#marked ? columns.marks.subarray(0, columns.length) : undefined;
    const afterManoeuvres = clockMarks ? markManoeuvres(clockMarks) : new Set<number>();
    const afterGaps = epochsAfterGaps(states, steps);
    if (afterGaps.length + afterManoeuvres.size >= LIMITS.orbitArcs)
      throw overLimit(this.file, "the orbit has too many gaps, or steps too long to interpolate", LIMITS.orbitArcs);
    const arcs = splitIntoArcs(states, afterGaps, afterManoeuvres);
    if (afterManoeuvres.size > 0)
      notes.add(`a manoeuvre of ${this.id} is flagged, and nothing is interpolated across it`);
    for (const note of this.#qualities.notes()) notes.add(note);
    this.#convertVelocities(states, arcs, claim, notes);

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
    const clockOffsetsS = columns.clockS.subarray(0, columns.length);
    return {
      id: this.id,
      states,
      arcs,
      clockOffsetsS,
      ...(clockMarks && { clockMarks }),
      ...(tooCoarse && { tooCoarse }),
    };
  }

  #states(): EarthFixedStates {
    return buildStates((key) => this.#columns[key].subarray(0, this.#columns.length));
  }

  /** Returns the row numbers in time order, without the rows that repeat another. */
  #timeOrder(): Uint32Array {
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
    return order.subarray(0, kept);
  }

  #convertVelocities(states: EarthFixedStates, arcs: readonly Arc[], claim: VelocityClaim, notes: Set<string>): void {
    const first = states.vxMS.findIndex((value) => !Number.isNaN(value));
    if (first < 0) {
      notes.add("velocities are derived from the positions");
      return;
    }
    const unit = velocityUnitOf(states, arcs, first, claim);
    if (typeof unit !== "string") this.#fail(this.#columns.places[first], unit.problem);
    const contrast = claim.stated ? `, not in the format's ${claim.stated}` : "";
    if (unit !== claim.stated) notes.add(`velocities are in ${unit}, as the positions show${contrast}`);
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

const COLUMNS = ["taiS", "xM", "yM", "zM", "vxMS", "vyMS", "vzMS", "clockS", "places", "marks"] as const;
const FIRST_ROWS = 8;

/** Columns that grow by the row. They become the orbit's arrays, so millions of states are in memory only once. */
class StateColumns {
  length = 0;
  taiS = new Float64Array(FIRST_ROWS);
  xM = new Float64Array(FIRST_ROWS);
  yM = new Float64Array(FIRST_ROWS);
  zM = new Float64Array(FIRST_ROWS);
  vxMS = new Float64Array(FIRST_ROWS);
  vyMS = new Float64Array(FIRST_ROWS);
  vzMS = new Float64Array(FIRST_ROWS);
  clockS = new Float64Array(FIRST_ROWS);
  /** The line or record that each row came from. */
  places = new Uint32Array(FIRST_ROWS);
  marks = new Uint8Array(FIRST_ROWS);

  /** Adds a row, and returns its index. */
  addRow(): number {
    if (this.length === this.taiS.length) this.#grow();
    return this.length++;
  }

  /** Keeps only these rows, in this order. */
  keepRows(rows: Uint32Array): void {
    const scratch = new Float64Array(rows.length);
    for (const key of COLUMNS) {
      const column = this[key];
      for (let i = 0; i < rows.length; i++) scratch[i] = column[rows[i]];
      column.set(scratch);
    }
    this.length = rows.length;
  }

  /** Memory that is never written costs nothing, so growing by a large factor is cheap and saves copies. */
  #grow(): void {
    const rows = Math.min(4 * this.length, LIMITS.orbitStates);
    for (const key of COLUMNS) {
      const larger = new (key === "places" ? Uint32Array : key === "marks" ? Uint8Array : Float64Array)(rows);
      larger.set(this[key]);
      Object.assign(this, { [key]: larger });
    }
  }
}
