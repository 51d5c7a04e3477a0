import type { Layout } from "../../config/schema.ts";
import { InputError, quoted } from "../../errors.ts";
import { LIMITS, overLimit } from "../../limits.ts";
import { pickRows } from "../../numeric/arrays.ts";
import { extremes } from "../../numeric/statistics.ts";
import { SURFACES, UNKNOWN_SURFACE } from "../../pass/pass.ts";
import type { Quantity } from "../../pass/quantities.ts";
import type { Dataset, Variable } from "../netcdf/dataset.ts";
import { textOf, unpack } from "../netcdf/packing.ts";
import type { ChosenLayout } from "./choose-layout.ts";
import { averagedAt, averagedByIndex, interpolatedAt, validSamples } from "./high-rate.ts";
import { readTimes } from "./record-times.ts";
import { alongTime, countOf, isStackedOver, placesInStack } from "./records.ts";
import { factorOf, kindOf } from "./units.ts";

/** Quantities that describe the track at an instant, and so are not averaged from a high rate. */
const INSTANTANEOUS: readonly Quantity[] = ["lat", "lon", "alt", "altRate"];

/** Reads a dataset's variables through one layout, as 1 Hz columns in altirel's units and the file's order. */
export class LayoutReader {
  /** The variable found for each quantity read so far. */
  readonly used: Record<string, string> = {};
  readonly notes = new Set<string>();
  readonly time: Variable;
  /** UTC seconds since 2000. */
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

  /** More than there are times, if the time variable stops short of the positions. */
  get records(): number {
    const { lat } = this.#found;
    return Math.max(this.utcS.length, lat?.hasOwnLength && lat.shape.length === 1 ? lat.shape[0] : 0);
  }

  /** Undefined if the file lacks the quantity. */
  column(quantity: Exclude<Quantity, "time">): Float64Array | undefined {
    const variable = this.#found[quantity];
    if (!variable) return undefined;
    const units = textOf(variable.attribute("units")) ?? this.#layout.defaultUnits?.[quantity];
    const factor = units === undefined ? 1 : factorOf(kindOf(quantity), units);
    if (factor === undefined) {
      throw new InputError(
        this.#dataset.name,
        `${variable.path}:units is ${quoted(units ?? "")}, which is no unit of ${kindOf(quantity)}. Mend the attribute.`,
      );
    }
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

  /** One of `values` for each record; undefined if the variable does not lie along the records. */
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
    throw new InputError(
      this.#dataset.name,
      `variable ${variable.path} has ${values.length} values for ${this.utcS.length} records. ${advice}`,
    );
  }

  /** Undefined unless the variable is at the layout's high rate. */
  #fromHighRate(quantity: Quantity, variable: Variable, values: Float64Array): Float64Array | undefined {
    const { highRateTime, highRateIndex } = this.#layout;
    // A cut may leave as many samples as records. The rate in the name, as in `time_20_ku`, then tells them apart.
    const rate = highRateTime && /[_/]\d+[_/]/.exec(highRateTime)?.[0];
    const isNamedSo = Boolean(rate && variable.path.includes(rate));
    if (!isNamedSo && values.length === this.utcS.length) return undefined;

    const time = highRateTime === undefined ? undefined : this.#dataset.variable(highRateTime);
    const timed = time && (isNamedSo || countOf(time) === values.length) && alongTime(time, variable, values);
    if (time && timed) {
      this.#highRateUtcS ??= this.#timesOf(time);
      const samples = validSamples(this.#highRateUtcS, timed);
      return INSTANTANEOUS.includes(quantity)
        ? interpolatedAt(this.utcS, samples, quantity === "lon")
        : averagedAt(this.utcS, samples);
    }
    const index = highRateIndex === undefined ? undefined : this.#dataset.variable(highRateIndex);
    if (!index || countOf(index) !== values.length || (highRateTime && quantity === "alt")) return undefined;
    return averagedByIndex(values, this.#checkedIndex(index), this.utcS.length);
  }

  /** No tool renumbers an index when it cuts or joins files, so one that does not span the records is in doubt. */
  #checkedIndex(index: Variable): Float64Array {
    const recordOf = unpack(this.#dataset.name, index);
    const [first, last] = extremes(recordOf);
    const records = this.utcS.length;
    const found = `${index.path} counts records ${first} to ${last}, but the file has ${records}`;
    const times = this.#layout.highRateTime ?? "the high-rate times";
    const restarts = recordOf.some((record, i) => record < recordOf[i - 1]) && last < records - 1;
    if ((last >= records && records > 0) || restarts) {
      throw new InputError(
        this.#dataset.name,
        `${found}: it was cut or joined after the index was made. Keep ${times} in the file, and name them as the layout's highRateTime.`,
      );
    }
    if (first <= last && (first > 0 || last < records - 1))
      this.notes.add(`${found}; without ${times}, the index is trusted`);
    return recordOf;
  }
}
