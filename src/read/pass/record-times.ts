import { InputError, quoted } from "../../errors.ts";
import { countToSeconds, parseTimeUnits } from "../../time/cf-units.ts";
import type { Variable } from "../netcdf/dataset.ts";
import { textOf, unpack } from "../netcdf/packing.ts";

/** A time variable's values as UTC seconds since 2000. */
export function readTimes(
  file: string,
  variable: Variable,
  defaultUnits: string | undefined,
  notes: Set<string>,
): Float64Array {
  const text = textOf(variable.attribute("units")) ?? defaultUnits ?? "";
  const calendar = textOf(variable.attribute("calendar"));
  const units = parseTimeUnits(text, calendar);
  const values = unpack(file, variable, 1, notes);
  if (!units) {
    // The fill values of an empty subset need no units.
    if (values.every(Number.isNaN)) return values;
    const found = `${quoted(text)}${calendar ? ` in calendar ${quoted(calendar)}` : ""}`;
    throw new InputError(
      file,
      `${variable.path}:units is ${found}. Expected CF units in the standard calendar, such as "seconds since 2000-01-01".`,
    );
  }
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
