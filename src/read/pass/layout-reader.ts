import type { Layout } from "../../config/schema.ts";
import { InputError, quoted } from "../../errors.ts";
import { LIMITS, overLimit } from "../../limits.ts";
import { pickRows } from "../../numeric/arrays.ts";
import { extremes } from "../../numeric/statistics.ts";
import { SURFACES, UNKNOWN_SURFACE } from "../../pass/pass.ts";
import { type Quantity, type QuantityRule, ruleOf } from "../../pass/quantities.ts";
import type { Dataset, Variable } from "../netcdf/dataset.ts";
import { textOf, unpack } from "../netcdf/packing.ts";
import { alongTime, countOf, isStackedOver, placesInStack } from "./alignment.ts";
import type { ChosenLayout } from "./choose-layout.ts";
import { averagedAt, averagedByIndex, interpolatedAt, validSamples } from "./high-rate.ts";
import { readTimes } from "./record-times.ts";

const LENGTHS = [
  ["m|meters?|metres?", 1],
  ["km|kilomet(er|re)s?", 1e3],
  ["cm|centimet(er|re)s?", 1e-2],
  ["mm|millimet(er|re)s?", 1e-3],
] as const;
const PER_SECOND = "( ?/ ?s(ec(ond)?)?|[ .*]?s(\\^|\\*\\*)?-1| per second)";
/** The accepted spellings of each kind of unit, with the factor to metres, metres per second or degrees. */
const UNITS: Record<QuantityRule["kind"], (readonly [RegExp, number])[]> = {
  length: LENGTHS.map(([spelling, factor]) => [new RegExp(`^(${spelling})$`, "i"), factor]),
  speed: LENGTHS.map(([spelling, factor]) => [new RegExp(`^(${spelling})${PER_SECOND}$`, "i"), factor]),
  angle: [
    [/^deg/i, 1],
    [/^rad/i, 180 / Math.PI],
  ],
};

/** Reads a dataset's variables through one layout, as 1 Hz columns in altirel's units and the file's order. */
export class LayoutReader {
  /** The variable found for each quantity read so far. */
  readonly used: Record<string, string> = {};
  readonly notes = new Set<string>();
  readonly time: Variable;
  /** The time of each record, in UTC seconds since 2000. */
  readonly utcS: Float64Array;
  readonly #dataset: Dataset;
  readonly #layout: Layout;
  readonly #found: ChosenLayout["found"];
  #highRateUtcS: Float64Array | undefined;
  #placesInStack: number[] | undefined;

  constructor({ dataset, layout, found }: ChosenLayout) {
    this.#dataset = dataset;
    this.#layout = layout;
    this.#found = found;
    this.time = found.time as Variable;
    this.used.time = this.time.path;
    const records = countOf(this.time);
    if (records > LIMITS.passRecords)
      throw overLimit(dataset.name, `the pass has ${records} records`, LIMITS.passRecords);
    this.utcS = this.#timesOf(this.time);
  }

  /** The number of records. It exceeds the number of times if the time variable stops before the positions do. */
  get records(): number {
    const { lat } = this.#found;
    return Math.max(this.utcS.length, lat?.hasOwnLength && lat.shape.length === 1 ? lat.shape[0] : 0);
  }

  /** Reads one quantity, or returns undefined if the file lacks it. */
  column(quantity: Exclude<Quantity, "time">): Float64Array | undefined {
    const variable = this.#found[quantity];
    if (!variable) return undefined;
    const units = textOf(variable.attribute("units")) ?? this.#layout.defaultUnits?.[quantity];
    const { kind } = ruleOf(quantity);
    const factor = units === undefined ? 1 : UNITS[kind].find(([spelling]) => spelling.test(units))?.[1];
    if (factor === undefined)
      this.#refuse(`${variable.path}:units is ${quoted(units ?? "")}, which is no unit of ${kind}. Fix the attribute.`);
    this.used[quantity] = variable.path;
    const values = unpack(this.#dataset.name, variable, factor, this.notes);
    return this.#fromHighRate(quantity, variable, values) ?? this.#perRecord(variable, values);
  }

  /** Sets `bit` in `flags` wherever the layout's rule holds. */
  applyFlag(key: "badCorrection" | "manoeuvre", flags: Uint8Array, bit: number): void {
    const rule = this.#layout[key];
    const codes = rule && this.#codes(key, rule.variable);
    if (!codes) return;
    for (const value of rule.values) for (let i = 0; i < flags.length; i++) if (codes[i] === value) flags[i] |= bit;
  }

  surfaces(): Uint8Array | undefined {
    for (const [path, meanings] of Object.entries(this.#layout.surface ?? {})) {
      const codes = this.#codes("surface", path);
      if (!codes) continue;
      const indexOf = new Map(
        SURFACES.flatMap((surface, index) => (meanings[surface] ?? []).map((code) => [code, index])),
      );
      return Uint8Array.from(codes, (code) => indexOf.get(code) ?? UNKNOWN_SURFACE);
    }
    return undefined;
  }

  /** Picks one of `values` for each record. Returns undefined if the variable has another dimension. */
  aligned(variable: Variable, values: Float64Array): Float64Array | undefined {
    if (!isStackedOver(this.time, variable)) return alongTime(this.time, variable, values);
    this.#placesInStack ??= placesInStack(this.#dataset.name, this.time, this.#found.lat as Variable, variable);
    return pickRows(values, this.#placesInStack);
  }

  /** Flags are compared as stored, so a fill value is just a code that no rule names. */
  #codes(key: string, path: string): Float64Array | undefined {
    const variable = this.#dataset.variable(path);
    if (variable && !variable.type) this.notes.add(`flag ${variable.path} is ignored: it does not hold numbers`);
    if (!variable?.type) return undefined;
    this.used[key] = variable.path;
    return this.#perRecord(variable, variable.read());
  }

  #timesOf(variable: Variable): Float64Array {
    return readTimes(this.#dataset.name, variable, this.#layout.defaultUnits?.time, this.notes);
  }

  #perRecord(variable: Variable, values: Float64Array): Float64Array {
    const column = this.aligned(variable, values);
    if (column) return column;
    const key = this.#layout.highRateTime ?? this.#layout.highRateIndex;
    const advice = key
      ? `Keep ${key} in the file, to match it by.`
      : "Name a 1 Hz variable in a layout, with --config.";
    return this.#refuse(
      `variable ${variable.path} has ${values.length} values for ${this.utcS.length} records. ${advice}`,
    );
  }

  /** Brings a high-rate variable to 1 Hz. Returns undefined if the variable is not at the layout's high rate. */
  #fromHighRate(
    quantity: Exclude<Quantity, "time">,
    variable: Variable,
    values: Float64Array,
  ): Float64Array | undefined {
    const { highRateTime, highRateIndex } = this.#layout;
    // An extract may have as many samples as records. Then only the rate in the name, as in `time_20_ku`, shows it.
    const rate = highRateTime && /[_/]\d+[_/]/.exec(highRateTime)?.[0];
    const hasRateInName = Boolean(rate && variable.path.includes(rate));
    if (!hasRateInName && values.length === this.utcS.length) return undefined;

    const time = highRateTime === undefined ? undefined : this.#dataset.variable(highRateTime);
    const timed = time && (hasRateInName || countOf(time) === values.length) && alongTime(time, variable, values);
    if (time && timed) {
      this.#highRateUtcS ??= this.#timesOf(time);
      const samples = validSamples(this.#highRateUtcS, timed);
      return ruleOf(quantity).isInstantaneous
        ? interpolatedAt(this.utcS, samples, quantity === "lon")
        : averagedAt(this.utcS, samples);
    }
    const index = highRateIndex === undefined ? undefined : this.#dataset.variable(highRateIndex);
    if (!index || countOf(index) !== values.length || (highRateTime && quantity === "alt")) return undefined;
    return averagedByIndex(values, this.#checkedIndex(index), this.utcS.length);
  }

  /** No tool renumbers an index when it cuts or joins files, so an index that does not span the records may be wrong. */
  #checkedIndex(index: Variable): Float64Array {
    const recordOf = unpack(this.#dataset.name, index);
    const [first, last] = extremes(recordOf);
    const records = this.utcS.length;
    const found = `${index.path} counts records ${first} to ${last}, but the file has ${records}`;
    const times = this.#layout.highRateTime ?? "the high-rate times";
    const restarts = recordOf.some((record, i) => record < recordOf[i - 1]) && last < records - 1;
    if ((last >= records && records > 0) || restarts) {
      const advice = `Keep ${times} in the file, and name them as the layout's highRateTime.`;
      this.#refuse(`${found}: it was cut or joined after the index was made. ${advice}`);
    }
    if (first <= last && (first > 0 || last < records - 1))
      this.notes.add(`${found}; without ${times}, the index is trusted`);
    return recordOf;
  }

  #refuse(problem: string): never {
    throw new InputError(this.#dataset.name, problem);
  }
}
