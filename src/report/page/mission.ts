import { unpackAll } from "../packed.ts";
import type { CycleColumn, MissionData, PassColumn, RecordColumn } from "../page-data.ts";
import { BLUE, GREEN, ORANGE, PINK, SKY, utcText } from "./chart.ts";

/** Red is kept for outliers. */
const SERIES_COLOURS = [BLUE, GREEN, ORANGE, PINK, SKY];

/** A mission's data, unpacked for its charts. */
export interface Mission extends Omit<MissionData, "passes" | "records" | "cycles"> {
  readonly passes: Readonly<Record<PassColumn, number[]>>;
  readonly records: Readonly<Record<RecordColumn, number[]>>;
  readonly cycles: Readonly<Record<CycleColumn, number[]>>;
  /** Shows a pass, by its index. */
  readonly open: (pass: number) => void;
}

export function unpackMission(data: MissionData, open: Mission["open"]): Mission {
  const { passes, records, cycles } = data;
  return { ...data, passes: unpackAll(passes), records: unpackAll(records), cycles: unpackAll(cycles), open };
}

export const seriesColour = (series: number): string => SERIES_COLOURS[series % SERIES_COLOURS.length];

export const picked = <Value>(column: readonly Value[], rows: readonly number[]): Value[] =>
  rows.map((row) => column[row]);

export const rowsWhere = <Value>(column: readonly Value[], holds: (value: Value, row: number) => boolean): number[] =>
  [...column.keys()].filter((row) => holds(column[row], row));

export const counted = (count: number, noun: string, plural: string): string =>
  `${count.toLocaleString("en")} ${count === 1 ? noun : plural}`;

export function passName({ passes }: Mission, pass: number): string {
  const [cycle, number] = [passes.cycle[pass], passes.number[pass]].map((value) => (Number.isNaN(value) ? "?" : value));
  return `Cycle ${cycle}, pass ${number}`;
}

/** The columns of a CSV that say which pass each row is of. */
export function passColumns(
  { title, passes, series }: Mission,
  rows: readonly number[],
): Record<string, (string | number)[]> {
  return {
    mission: rows.map(() => title),
    cycle: picked(passes.cycle, rows),
    pass: picked(passes.number, rows),
    start_utc: rows.map((pass) => utcText(passes.unixS[pass]).replace(".000000", "")),
    series: rows.map((pass) => series[passes.series[pass]] ?? ""),
  };
}
