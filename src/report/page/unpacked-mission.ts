/** A mission's data as the charts use them: in columns of numbers, with a row for each pass, record or cycle. */
import { countText } from "../../wording.ts";
import { unpackColumns } from "../packed.ts";
import type { MissionData } from "../page-data.ts";
import { isoText } from "./chart.ts";

export type UnpackedMission = ReturnType<typeof unpackMission>;

/** `open` shows the pass with that index. */
export function unpackMission(data: MissionData, open: (pass: number) => void) {
  const { passes, records, cycles } = data;
  return {
    ...data,
    passes: unpackColumns(passes),
    records: unpackColumns(records),
    cycles: unpackColumns(cycles),
    open,
  };
}

export const picked = (column: readonly number[], rows: readonly number[]): number[] => rows.map((row) => column[row]);

export const rowsWhere = (column: readonly number[], holds: (value: number, row: number) => boolean): number[] =>
  [...column.keys()].filter((row) => holds(column[row], row));

export const passesText = (count: number): string => `${countText(count)} ${count === 1 ? "pass" : "passes"}`;

export function passName({ passes }: UnpackedMission, pass: number): string {
  const [cycle, number] = [passes.cycle[pass], passes.number[pass]].map((value) => (Number.isNaN(value) ? "?" : value));
  return `Cycle ${cycle}, pass ${number}`;
}

/** Gives the columns of a CSV file that say which pass each row belongs to. */
export const passCells = ({ title, passes, series }: UnpackedMission, rows: readonly number[]) => ({
  mission: rows.map(() => title),
  cycle: picked(passes.cycle, rows),
  pass: picked(passes.number, rows),
  start_utc: rows.map((pass) => isoText(passes.unixS[pass]).replace(".000000", "")),
  series: rows.map((pass) => series[passes.series[pass]] ?? ""),
});
