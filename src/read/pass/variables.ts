import type { Quantity } from "../../config/quantities.ts";
import type { Layout } from "../../config/schema.ts";
import { InputError, quoted } from "../../errors.ts";
import { LIMITS, overLimit } from "../../limits.ts";
import { missingColumn } from "../../numeric/columns.ts";
import { SURFACES, UNKNOWN_SURFACE } from "../../pass/pass.ts";
import { countToSeconds, parseTimeUnits } from "../../time/cf-units.ts";
import type { Dataset, Variable } from "../netcdf/dataset.ts";
import { textOf, unpack } from "../netcdf/packing.ts";

const LENGTHS = [
  ["m", "meters?|metres?", 1],
  ["km", "kilomet(er|re)s?", 1e3],
  ["cm", "centimet(er|re)s?", 1e-2],
  ["mm", "millimet(er|re)s?", 1e-3],
] as const;

type UnitTable = readonly (readonly [spelling: RegExp, factor: number])[];
const lengthUnits = (suffix: string): UnitTable =>
  LENGTHS.map(([symbol, word, factor]) => [new RegExp(`^(${symbol}|${word})${suffix}$`), factor]);

/** Factors to metres, metres per second and degrees. */
const UNITS = {
  length: lengthUnits(""),
  speed: lengthUnits("( ?/ ?s(ec(ond)?)?|[ .*]?s(\\^|\\*\\*)?-1| per second)"),
  angle: [
    [/^deg/, 1],
    [/^rad/, 180 / Math.PI],
  ],
} satisfies Record<string, UnitTable>;

/** Reads a dataset's variables through one layout, as 1 Hz columns in altirel's units and the file's order. */
export class LayoutReader {
  /** The variable found for each quantity read so far. */
  readonly used: Record<string, string> = {};
  readonly #dataset: Dataset;
  readonly #layout: Layout;
  readonly #found = new Map<Quantity, Variable | undefined>();
  #highRateIndex: Float64Array | undefined;

  constructor(dataset: Dataset, layout: Layout) {
    this.#dataset = dataset;
    this.#layout = layout;
  }

  pathsOf(quantity: Quantity): string[] {
    const paths = this.#layout.variables[quantity] ?? [];
    return typeof paths === "string" ? [paths] : paths;
  }

  find(quantity: Quantity): Variable | undefined {
    if (!this.#found.has(quantity)) {
      let variable: Variable | undefined;
      for (const path of this.pathsOf(quantity)) variable ??= this.#dataset.variable(path);
      this.#found.set(quantity, variable);
    }
    return this.#found.get(quantity);
  }

  get #records(): number {
    return this.find("time")?.shape[0] ?? 1;
  }

  /** UTC seconds since 2000. */
  times(variable: Variable): Float64Array {
    const file = this.#dataset.name;
    if (this.#records > LIMITS.passRecords)
      throw overLimit(file, `the pass has ${this.#records} records`, LIMITS.passRecords);
    const text = this.#unitsOf("time", variable) ?? "";
    const calendar = textOf(variable.attribute("calendar"));
    const units = parseTimeUnits(text, calendar);
    if (!units) {
      const found = `${quoted(text)}${calendar ? ` in calendar ${quoted(calendar)}` : ""}`;
      throw new InputError(
        file,
        `${variable.path}:units is ${found}. Expected CF units in the standard calendar, such as "seconds since 2000-01-01".`,
      );
    }
    const values = this.#perRecord("time", variable, 1);
    if (variable.type === "float32" && values.some((count) => Math.abs(count) * units.unitS > 1e4)) {
      throw new InputError(
        file,
        `${variable.path} is in single precision, which cannot place a satellite. Store time as a double.`,
      );
    }
    if (units.unitS !== 1 || units.epochS !== 0)
      for (let i = 0; i < values.length; i++) values[i] = countToSeconds(units, values[i]);
    return values;
  }

  /** Undefined if the file lacks the quantity. */
  column(quantity: Exclude<Quantity, "time">): Float64Array | undefined {
    const variable = this.find(quantity);
    if (!variable) return undefined;
    const kind = quantity === "lat" || quantity === "lon" ? "angle" : quantity === "altRate" ? "speed" : "length";
    const units = this.#unitsOf(quantity, variable);
    const factor = units === undefined ? 1 : UNITS[kind].find(([spelling]) => spelling.test(units.toLowerCase()))?.[1];
    if (factor === undefined) {
      throw new InputError(
        this.#dataset.name,
        `${variable.path}:units is ${quoted(units ?? "")}, which is no unit of ${kind}. Mend the attribute.`,
      );
    }
    return this.#perRecord(quantity, variable, factor);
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

  /** Flags are compared as stored, so a fill value is just a code that no rule names. */
  #codes(key: string, path: string): Float64Array | undefined {
    const variable = this.#dataset.variable(path);
    if (!variable?.type) return undefined;
    this.used[key] = path;
    return this.#checkedLength(variable, variable.read());
  }

  #unitsOf(quantity: Quantity, variable: Variable): string | undefined {
    return textOf(variable.attribute("units")) ?? this.#layout.defaultUnits?.[quantity];
  }

  #perRecord(quantity: Quantity, variable: Variable, factor: number): Float64Array {
    this.used[quantity] = variable.path;
    const values = unpack(this.#dataset.name, variable, factor);
    const indexPath = this.#layout.highRateIndex;
    if (values.length !== this.#records && indexPath) {
      const index = this.#dataset.variable(indexPath);
      this.#highRateIndex ??= index && unpack(this.#dataset.name, index);
      if (this.#highRateIndex?.length === values.length)
        return averageByIndex(values, this.#highRateIndex, this.#records);
    }
    return this.#checkedLength(variable, values);
  }

  #checkedLength({ path }: Variable, values: Float64Array): Float64Array {
    if (values.length === this.#records) return values;
    // NetCDF-4 gives no length to a record variable that was never written.
    if (values.length === 0) return missingColumn(this.#records);
    const index = this.#layout.highRateIndex;
    const advice = index
      ? `Keep ${index} in the file, to average it by.`
      : "Name a 1 Hz variable in a layout, with --config.";
    throw new InputError(
      this.#dataset.name,
      `variable ${path} has ${values.length} values for ${this.#records} records. ${advice}`,
    );
  }
}

/** The mean of each record's valid high-rate samples. */
function averageByIndex(samples: Float64Array, recordOf: Float64Array, records: number): Float64Array {
  const sums = new Float64Array(records);
  const counts = new Float64Array(records);
  for (let i = 0; i < samples.length; i++) {
    if (Number.isNaN(samples[i]) || !(recordOf[i] >= 0 && recordOf[i] < records)) continue;
    sums[recordOf[i]] += samples[i];
    counts[recordOf[i]]++;
  }
  return sums.map((sum, record) => sum / counts[record]);
}
