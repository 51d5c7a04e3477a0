/** Lines up a file's variables with its times, also after another tool has stacked or cut them. */
import { InputError } from "../../errors.ts";
import { missingColumn } from "../../numeric/arrays.ts";
import type { Variable } from "../netcdf/dataset.ts";
import { unpack } from "../netcdf/packing.ts";

export function countOf({ shape }: Variable): number {
  return shape.reduce((product, length) => product * length, 1);
}

/**
 * Gives one value for each value of `time`, or undefined if the variable has another dimension. Granules that were
 * stacked together with their times are simply read one after another.
 */
export function alongTime(time: Variable, variable: Variable, values: Float64Array): Float64Array | undefined {
  const records = countOf(time);
  if (values.length === records) return values;
  if (time.shape.length > 1 && variable.shape.length === 1 && values.length === time.shape[0])
    return Float64Array.from({ length: records }, (_, i) => values[Math.floor(i / time.shape[1])]);
  // A writer that stops early leaves some variables shorter than others. But twice the length means another rate.
  const isUneven = variable.hasOwnLength && time.hasOwnLength && variable.shape.length === 1;
  if (values.length > 0 && !(isUneven && values.length < 2 * records)) return undefined;
  const column = missingColumn(records);
  column.set(values.subarray(0, records));
  return column;
}

/** Whether a variable has a row for each of several granules, along times that they all share. */
export function isStackedOver(time: Variable, { shape }: Variable): boolean {
  return time.shape.length === 1 && shape.length === 2 && shape[1] === time.shape[0] && shape[0] !== 1;
}

/**
 * Finds, for each time, the index in a stacked variable of the granule that has a position at that time. xarray
 * stacks on the union of all times. ncecat keeps only the first granule's times, so its output is refused.
 */
export function placesInStack(file: string, time: Variable, lat: Variable, stacked: Variable): number[] {
  const [granules, records] = stacked.shape;
  const found = `it stacks ${granules} granules in ${stacked.path}, but has the times of only one`;
  const timesLost = new InputError(file, `${found}. Give the granules themselves, or join them with ncrcat.`);
  if (!isStackedOver(time, lat)) throw timesLost;
  const latitudes = unpack(file, lat);
  const places = Array.from({ length: records }, (_, record) => record);
  for (let place = records; place < latitudes.length; place++) {
    const record = place % records;
    if (Number.isNaN(latitudes[places[record]])) places[record] = place;
    else if (!Number.isNaN(latitudes[place]) && latitudes[place] !== latitudes[places[record]]) throw timesLost;
  }
  return places;
}
