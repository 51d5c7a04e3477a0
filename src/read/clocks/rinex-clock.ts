/** RINEX clock files, versions 2, 3.0 and 3.04: the offsets of satellite clocks, at a finer step than an SP3 file has. */
import type { Tables } from "../../config/tables.ts";
import { InputError, quoted } from "../../errors.ts";
import type { LeapTable } from "../../time/leap-seconds.ts";
import { type TimeScale, toTai } from "../../time/scales.ts";
import type { ByteSource } from "../bytes/byte-source.ts";
import { withFile } from "../bytes/file-source.ts";
import { decodeText } from "../bytes/text.ts";
import { loadTables } from "../config/load.ts";
import { elementOrClockFormatOf } from "../elements/element-formats.ts";
import { type RinexHeader, rinexParts } from "../elements/rinex-header.ts";
import { badRecord, fortranNumber, minuteOf, RecordProblems } from "../elements/text-records.ts";
import { scaleOfTimeSystem } from "../orbit/sp3.ts";

/** The satellite clocks of a RINEX clock file. The clocks of ground stations are not read. */
export interface RinexClockFile {
  /** The time scale that the file was written in. */
  readonly timeScale: TimeScale;
  /** Each satellite's offsets (reading minus true time), in time order and with each instant once. */
  readonly satellites: readonly { readonly id: string; readonly taiS: Float64Array; readonly offsetsS: Float64Array }[];
  /** The damaged records, each with its line. */
  readonly problems: readonly string[];
}

/**
 * A satellite's record: its id, the date and time, a count of values, and the offset in seconds. Version 3.04 has wider
 * names, so the fields are found by the blanks between them. An offset that has lost its exponent does not match.
 */
const SATELLITE_RECORD =
  /^AS ([A-Z])([ \d]\d+) +(\d{4}) +(\d+) +(\d+) +(\d+) +(\d+) +(\d+\.?\d*) +\d +([-+]?\d*\.\d+[DEde][-+]\d\d+)(?![\d.])/;
/** The records of receivers, calibrations, discontinuities and monitors, and the lines that continue any record. */
const OTHER_RECORD = /^(AR|CR|DR|MS) |^ *[-+]?\d*\.\d/;

function timeScaleOf(file: string, { lines }: RinexHeader): TimeScale {
  const line = lines.find(({ text }) => text.endsWith("TIME SYSTEM ID"));
  const name = line?.text.slice(0, 60).trim() || "GPS";
  const scale = scaleOfTimeSystem(name);
  if (scale) return scale;
  throw new InputError(file, `line ${line?.number}: the time system ${quoted(name)} is unknown. Use GPS, UTC or TAI.`);
}

export function readRinexClocks(source: ByteSource, leaps: LeapTable): RinexClockFile {
  if (elementOrClockFormatOf(decodeText(source.read(0, 16384))) !== "rinex-clock")
    throw new InputError(source.name, "this is not a RINEX clock file: its first line has no version and C.");
  const problems = new RecordProblems();
  const offsetsById = new Map<string, Map<number, number>>();
  let timeScale: TimeScale = "gps";
  for (const { header, body } of rinexParts(source, 3)) {
    timeScale = timeScaleOf(source.name, header);
    for (const line of body) {
      if (OTHER_RECORD.test(line.text)) continue;
      problems.attempt(() => {
        const fields =
          SATELLITE_RECORD.exec(line.text) ?? badRecord(line, `${quoted(line.text)} is cut off, or is no clock record`);
        const id = fields[1] + fields[2].replace(" ", "0");
        const taiS = toTai(leaps, timeScale, minuteOf(line, fields.slice(3, 8).map(Number)), Number(fields[8]));
        const offsets = offsetsById.get(id) ?? new Map<number, number>();
        // Joined files repeat the midnight between them, with offsets from two solutions. The later offset is kept.
        offsetsById.set(id, offsets.set(taiS, fortranNumber(line, fields[9], "the offset")));
      });
    }
  }
  const satellites = [...offsetsById.keys()].sort().map((id) => {
    const offsets = offsetsById.get(id) as Map<number, number>;
    const taiS = Float64Array.from(offsets.keys()).sort();
    return { id, taiS, offsetsS: taiS.map((timeS) => offsets.get(timeS) as number) };
  });
  const reasonIfEmpty = "the file has no satellite clocks (records that start with AS). Give a file that has them.";
  return { timeScale, satellites, problems: problems.list(source.name, satellites.length === 0, reasonIfEmpty) };
}

/**
 * Reads a RINEX clock file, plain or compressed. The file has no positions, so give each of its satellites to
 * `clockAlong` together with that satellite's orbit. A damaged record is listed in `problems`, and the others are read.
 * @throws {InputError} If the file has another format or an unknown version, or has no satellite clock.
 */
export function readRinexClockFile(path: string, tables: Tables = loadTables()): Promise<RinexClockFile> {
  return withFile(path, (source) => readRinexClocks(source, tables.leaps));
}
