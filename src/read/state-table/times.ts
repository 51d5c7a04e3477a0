/** Reads the times of a table, however they are written, and converts them to TAI. */
import { quoted } from "../../errors.ts";
import { type TimeScale, toTai } from "../../time/scales.ts";
import type { OrbitReadOptions } from "../orbit/orbit-file.ts";
import { scaleNamed } from "./column-names.ts";
import type { DecimalMark } from "./numbers.ts";
import type { Batches, StateTable } from "./table.ts";
import { type Reading, timeSpelling } from "./time-readings.ts";

export interface RowTimes {
  readonly timeScale: TimeScale;
  readonly taiOf: (table: StateTable) => Float64Array;
}

/** Decides the time scale from the first batch of rows. All later rows must agree with it. */
export function rowTimes(
  first: StateTable,
  batches: Batches,
  mark: DecimalMark,
  options: OrbitReadOptions,
  notes: Set<string>,
): RowTimes {
  const { scale: ofColumn, readingsOf } = timeSpelling(first, batches, mark, options, notes);
  let statedText: string | undefined;

  function namedScale(table: StateTable, readings: readonly Reading[], above?: TimeScale): TimeScale | undefined {
    statedText = table.constant("timeScale", statedText);
    const stated = statedScale(table, statedText ?? table.stated.timeScale, options.timeScale);
    const named = new Set([ofColumn, stated, above, ...readings.map((reading) => reading.scale)]);
    named.delete(undefined);
    // Many programs write a Z after every time, whatever its scale. So a scale that the header names wins over a Z.
    const ofHeader = ofColumn ?? stated ?? "utc";
    if (ofHeader !== "utc" && ofHeader === (stated ?? ofColumn) && above !== "utc" && named.delete("utc"))
      notes.add(
        `times are read as ${ofHeader.toUpperCase()}, as the header says, though they are written with a time zone`,
      );
    if (named.size > 1)
      table.fail(
        `its times are said to be both ${[...named].map((scale) => scale?.toUpperCase()).join(" and ")}. Make the file name one scale.`,
      );
    return [...named][0];
  }

  const timeScale =
    namedScale(first, readingsOf(first)) ??
    options.timeScale ??
    first.fail(
      "nothing says whether its times are UTC, TAI or GPS time, and one second is 7 km. Say which with --time-scale.",
    );
  if (options.timeScale && options.timeScale !== timeScale) {
    notes.add(
      `times are read as ${timeScale.toUpperCase()}, as the file says; --time-scale applies only to files that do not say`,
    );
  }
  return {
    timeScale,
    taiOf(table) {
      const readings = readingsOf(table);
      namedScale(table, readings, timeScale);
      return new Float64Array(readings.map(({ minuteS, second }) => toTai(options.leaps, timeScale, minuteS, second)));
    },
  };
}

function statedScale(table: StateTable, text: string | undefined, given: TimeScale | undefined): TimeScale | undefined {
  if (text === undefined) return undefined;
  return (
    scaleNamed(text) ??
    given ??
    table.fail(
      `its time scale is ${quoted(text)}, which altirel does not know. Convert the times to UTC, TAI or GPS time.`,
    )
  );
}
