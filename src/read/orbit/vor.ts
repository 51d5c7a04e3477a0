/** Reads CNES orbits that have a KEY=value header as Envisat's do: JA2_VOR, SRL_VOR, DOR_VOR and similar products. */
import { DAY_S } from "../../constants.ts";
import { badLine, cutOff } from "../../errors.ts";
import { calendarSeconds } from "../../time/calendar.ts";
import { parseDateText } from "../../time/date-text.ts";
import type { LeapTable } from "../../time/leap-seconds.ts";
import { type TimeScale, toTai } from "../../time/scales.ts";
import type { ByteSource } from "../bytes/byte-source.ts";
import { parseDecimal, splitLines, wholeText } from "../bytes/text.ts";
import type { OrbitContents, OrbitReadOptions } from "./orbit-file.ts";
import { cnesQuality, gradeOfLabels } from "./quality.ts";
import { StateRows } from "./state-rows.ts";

/** Reads a record into TAI, the position in m, the velocity in m/s and the flag. A value that the line lacks is NaN. */
type RecordParser = (line: string, leaps: LeapTable) => number[];

const CNES_EPOCH_S = calendarSeconds(1950, 1, 1);

/** A CNES record has the days since 1950, the TAI seconds of the day, six fields of 13 columns each, and the flag. */
const parseCnesRecord: RecordParser = (line) => {
  const field = (start: number, width: number): number => parseDecimal(line.slice(start, start + width));
  const state = [0, 1, 2, 3, 4, 5].map((k) => (line.length < 95 ? Number.NaN : field(17 + 13 * k, 13)));
  return [CNES_EPOCH_S + field(0, 5) * DAY_S + field(5, 12), ...state, field(95, 1) || 0];
};

/** An Envisat record has the UTC date and time, UT1 − UTC, the orbit number, the state and the flag, as words. */
const parseEnvisatRecord: RecordParser = (line, leaps) => {
  const fields = line.trim().split(/\s+/);
  const date = fields.length === 11 ? parseDateText(`${fields[0]} ${fields[1]}`, "dmy") : undefined;
  if (!date) return [Number.NaN];
  const taiS = toTai(leaps, "utc", date.minuteS, date.second);
  return [taiS, ...fields.slice(4, 10).map(parseDecimal), parseDecimal(fields[10]) || 0];
};

const KINDS: readonly { dataSet: RegExp; timeScale: TimeScale; parse: RecordParser }[] = [
  { dataSet: /DS_NAME="\s*BULLETINS[\s\S]{0,400}?NUM_DSR=\+?(\d+)/, timeScale: "tai", parse: parseCnesRecord },
  { dataSet: /DS_NAME="\s*DORIS [\s\S]{0,400}?NUM_DSR=\+?(\d+)/, timeScale: "utc", parse: parseEnvisatRecord },
];

export function readVor(source: ByteSource, { leaps }: OrbitReadOptions): OrbitContents {
  const { name } = source;
  const text = wholeText(source);
  const header = text.slice(0, 8192);
  const kind = KINDS.find(({ dataSet }) => dataSet.test(header));
  if (!kind) throw cutOff(name, "its header describes no data set of state vectors");
  const promised = Number(kind.dataSet.exec(header)?.[1]);
  const id = /SPH_DESCRIPTOR="[^"\n]* SAT +([^"\s]+)/.exec(header)?.[1] ?? header.slice(9, 12);

  // Records are found by line and not by DS_OFFSET, so that a copy with CRLF line ends can be read too.
  const lines = splitLines(text.trimEnd());
  const isRecord = (line: string): boolean => !kind.parse(line, leaps).some(Number.isNaN);
  const first = lines.findIndex(isRecord);
  const found = first < 0 ? 0 : lines.length - first - (isRecord(lines[lines.length - 1]) ? 0 : 1);
  if (found < Math.max(promised, 1))
    throw cutOff(name, `it has ${found} of the ${promised} records that its header promises`);

  const rows = new StateRows(name, id);
  for (let index = first; index < lines.length; index++) {
    const record = kind.parse(lines[index], leaps);
    if (record.some(Number.isNaN))
      throw badLine(name, index + 1, "a time and a state vector", lines[index], "Download the file again.");
    rows.addPosition(index + 1, record[0], record[1], record[2], record[3]);
    rows.addVelocity(record[4], record[5], record[6]);
    rows.addQuality(cnesQuality(record[7]));
  }
  const notes = new Set<string>();
  const satellite = rows.finish(["m/s"], "fixed", notes);
  const grade = gradeOfLabels(/SPH_DESCRIPTOR="(.*)/.exec(header)?.[1], /PRODUCT="(.*)/.exec(header)?.[1]);
  return { timeScale: kind.timeScale, frame: "earth-fixed", grade, satellites: [satellite], notes: [...notes] };
}
