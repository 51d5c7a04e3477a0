import type { Layout } from "../../config/schema.ts";
import { InputError, quoted } from "../../errors.ts";
import { LIMITS, overLimit } from "../../limits.ts";
import { pickRows } from "../../numeric/arrays.ts";
import { extremes } from "../../numeric/statistics.ts";
import { SURFACES, UNKNOWN_SURFACE } from "../../pass/pass.ts";
import { type Measure, type QuantityRule, ruleOf } from "../../pass/quantities.ts";
import type { ByteSource } from "../bytes/byte-source.ts";
import type { Variable } from "../netcdf/dataset.ts";
import { numberOf, textOf, unpack } from "../netcdf/packing.ts";
import { alongTime, countOf, isStackedOver, placesInStack } from "./alignment.ts";
import type { ChosenLayout } from "./choose-layout.ts";
import { averagedAt, averagedByIndex, interpolatedAt, validSamples } from "./high-rate.ts";
import { secondsSince2000 } from "./record-times.ts";
import { blankFalseZeros } from "./zero-runs.ts";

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

/** Reads a dataset's variables through one layout, with one value for each time, in altirel's units and the file's order. */
export class LayoutReader {
  readonly file: string;
  readonly layout: Layout;
  /** The variable found for each quantity read so far. */
  readonly used: Record<string, string> = {};
  readonly notes = new Set<string>();
  /** The variables that held false zeros. Each has a column that is positive at the records that were emptied. */
  readonly zeroFilled = new Map<string, Float64Array>();
  readonly time: Variable;
  /** The time of each record, in seconds since 2000. It is in UTC unless `isInTai`. */
  readonly timeS: Float64Array;
  readonly isInTai: boolean;
  readonly #source: ByteSource;
  readonly chosen: ChosenLayout;
  #highRateTimeS: Float64Array | undefined;
  #placesInStack: number[] | undefined;

  constructor(source: ByteSource, chosen: ChosenLayout) {
    this.#source = source;
    this.chosen = chosen;
    this.file = source.name;
    this.layout = chosen.layout;
    this.time = chosen.found.time as Variable;
    this.used.time = this.time.path;
    const records = countOf(this.time);
    if (records > LIMITS.passRecords) throw overLimit(this.file, `the pass has ${records} records`, LIMITS.passRecords);
    this.timeS = this.#timesOf(this.time);
    this.isInTai = this.layout.timeScale === "tai" && !/\bUTC\b/.test(textOf(this.time.attribute("long_name")) ?? "");
  }

  /** The number of records. It exceeds the number of times if the time variable stops before the positions do. */
  get records(): number {
    const { lat } = this.chosen.found;
    return Math.max(this.timeS.length, lat?.hasOwnLength && lat.shape.length === 1 ? lat.shape[0] : 0);
  }

  /** Reads one quantity, or returns undefined if the file lacks it. */
  column(quantity: Measure): Float64Array | undefined {
    const variable = this.chosen.found[quantity];
    if (!variable) return undefined;
    const units = textOf(variable.attribute("units")) ?? this.layout.defaultUnits?.[quantity];
    const { kind } = ruleOf(quantity);
    const factor = units === undefined ? 1 : UNITS[kind].find(([spelling]) => spelling.test(units))?.[1];
    if (factor === undefined)
      this.#refuse(`${variable.path}:units is ${quoted(units ?? "")}, which is no unit of ${kind}. Fix the attribute.`);
    this.used[quantity] = variable.path;
    const values = unpack(this.file, variable, factor, this.notes);
    const zero = numberOf(variable.attribute("add_offset") ?? "0") * factor;
    const zeros = this.#zeroRule(quantity, zero);
    // A quantity that may always be zero cannot show damage by itself, but is emptied if another has shown it.
    const emptied = (zeros || this.zeroFilled.size > 0) && blankFalseZeros(this.#source, values, zero, zeros);
    const perRecord = (column: Float64Array): Float64Array =>
      this.#fromHighRate(quantity, variable, column) ?? this.#perRecord(variable, column);
    if (emptied) this.zeroFilled.set(variable.path, perRecord(emptied));
    return perRecord(values);
  }

  #zeroRule(quantity: Measure, zero: number): QuantityRule["zeros"] {
    if (quantity !== "netCorr") return ruleOf(quantity).zeros;
    // A user's variable may be any correction. And a correction that was packed about its own level often equals its offset.
    return this.chosen.correctionVariable ? undefined : zero === 0 ? ruleOf(quantity).zeros : "briefly";
  }

  /** Sets `bit` in `flags` wherever the layout's rule holds. */
  applyFlag(key: "badCorrection" | "manoeuvre", flags: Uint8Array, bit: number): void {
    const rule = this.layout[key];
    const codes = rule && this.#codes(key, rule.variable);
    if (!codes) return;
    for (const value of rule.values) for (let i = 0; i < flags.length; i++) if (codes[i] === value) flags[i] |= bit;
  }

  surfaces(): Uint8Array | undefined {
    for (const [path, meanings] of Object.entries(this.layout.surface ?? {})) {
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
    this.#placesInStack ??= placesInStack(this.file, this.time, this.chosen.found.lat as Variable, variable);
    return pickRows(values, this.#placesInStack);
  }

  /** Flags are compared as stored, so a fill value is just a code that no rule names. */
  #codes(key: string, path: string): Float64Array | undefined {
    const variable = this.#variable(path);
    if (variable && !variable.type) this.notes.add(`flag ${variable.path} is ignored: it does not hold numbers`);
    if (!variable?.type) return undefined;
    this.used[key] = variable.path;
    const codes = variable.read();
    // Where the layout's own times are at the high rate, a 1 Hz flag is repeated for each of its samples.
    const index = codes.length < this.timeS.length ? this.#variable(this.layout.highRateIndex) : undefined;
    if (this.layout.highRateTime || !index || countOf(index) !== this.timeS.length)
      return this.#perRecord(variable, codes);
    return pickRows(codes, unpack(this.file, index));
  }

  #variable(path: string | undefined): Variable | undefined {
    return path === undefined ? undefined : this.chosen.dataset.variable(path);
  }

  #timesOf(variable: Variable): Float64Array {
    const counts = unpack(this.file, variable, 1, this.notes);
    const emptied = blankFalseZeros(this.#source, counts, 0, "never");
    if (emptied) this.zeroFilled.set(variable.path, variable === this.time ? emptied : new Float64Array(0));
    return secondsSince2000(this.file, variable, counts, this.layout.defaultUnits?.time);
  }

  #perRecord(variable: Variable, values: Float64Array): Float64Array {
    const column = this.aligned(variable, values);
    if (column) return column;
    const key = this.layout.highRateTime ?? this.layout.highRateIndex;
    const advice = key ? `Keep ${key} in the file, to match it by.` : "Name a 1 Hz variable with --config.";
    const found = `${values.length} values for ${this.timeS.length} records`;
    return this.#refuse(`variable ${variable.path} has ${found}. ${advice}`);
  }

  /** Brings a high-rate variable to 1 Hz. Returns undefined if the variable is not at the layout's high rate. */
  #fromHighRate(quantity: Measure, variable: Variable, values: Float64Array): Float64Array | undefined {
    const { highRateTime, highRateIndex } = this.layout;
    // An extract may have as many samples as records. Then only the rate in the name, as in `time_20_ku`, shows it.
    const rate = highRateTime && /[_/]\d+[_/]/.exec(highRateTime)?.[0];
    const hasRateInName = Boolean(rate && variable.path.includes(rate));
    if (!hasRateInName && values.length === this.timeS.length) return undefined;

    const time = this.#variable(highRateTime);
    const timed = time && (hasRateInName || countOf(time) === values.length) && alongTime(time, variable, values);
    if (time && timed) {
      this.#highRateTimeS ??= this.#timesOf(time);
      const samples = validSamples(this.#highRateTimeS, timed);
      return ruleOf(quantity).isInstantaneous
        ? interpolatedAt(this.timeS, samples, quantity === "lon")
        : averagedAt(this.timeS, samples);
    }
    const index = this.#variable(highRateIndex);
    if (!index || countOf(index) !== values.length || (highRateTime && quantity === "alt")) return undefined;
    return averagedByIndex(values, this.#checkedIndex(index), this.timeS.length);
  }

  /** No tool renumbers an index when it cuts or joins files, so an index that does not span the records may be wrong. */
  #checkedIndex(index: Variable): Float64Array {
    const recordOf = unpack(this.file, index);
    const [first, last] = extremes(recordOf);
    const records = this.timeS.length;
    const found = `${index.path} counts records ${first} to ${last}, but the file has ${records}`;
    const times = this.layout.highRateTime ?? "the high-rate times";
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
    throw new InputError(this.file, problem);
  }
}
