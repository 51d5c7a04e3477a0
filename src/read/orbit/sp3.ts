/** Reads SP3 orbits of versions a to d, also those that break the format in the usual ways (see docs/orbits.md). */
import { cutOff, InputError, quoted } from "../../errors.ts";
import { frameLabelled } from "../../orbit/frame-names.ts";
import type { TimeScale } from "../../time/scales.ts";
import { fixedField } from "./fixed-field.ts";
import type { OrbitFile, OrbitReadOptions } from "./orbit-file.ts";
import { settleFrame } from "./settle-frame.ts";
import { CLOCK_AT, Sp3Body } from "./sp3-body.ts";

const TIME_SYSTEMS: Readonly<Record<string, TimeScale>> = {
  GPS: "gps",
  GAL: "gps",
  QZS: "gps",
  IRN: "gps",
  BDT: "bdt",
  TAI: "tai",
  UTC: "utc",
  // GLO is "the GLONASS UTC time system" (IGSMAIL-5399). As in RINEX, it is not three hours ahead of UTC.
  GLO: "utc",
};

export function parseSp3(name: string, written: string, options: OrbitReadOptions): OrbitFile {
  const text = written.includes("\r") ? written.replace(/\r\n?/g, "\n") : written;
  const bodyStart = text.indexOf("\n*") + 1;
  if (bodyStart === 0) throw cutOff(name, "it ends before its first epoch");
  const linesAbove = text.slice(0, bodyStart - 1).split("\n");
  const header = linesAbove.filter((line) => line.trim());
  const notes = new Set<string>();
  const timeScale = timeScaleOf(name, header, options, notes);
  const body = new Sp3Body(name, text, timeScale, options);

  const end = text.indexOf("\nEOF", bodyStart) + 1;
  const promisedEpochs = fixedField(header[0] ?? "", 32, 39);
  if (end === 0) checkComplete(name, text.split("\n"), promisedEpochs);
  else if (text.includes("\n*", end)) {
    const line = text.slice(0, end).split("\n").length;
    throw new InputError(name, `line ${line}: more epochs follow the EOF line. Give joined SP3 files one by one.`);
  }
  body.readLines(bodyStart, end || text.length, linesAbove.length + 1);

  if (body.epochs !== promisedEpochs)
    notes.add(`the header counts ${promisedEpochs} epochs, and the file has ${body.epochs}`);
  if (body.zeroPositions > 0) notes.add(`positions of zero, taken as missing: ${body.zeroPositions}`);
  if (body.satellites.size === 0) throw new InputError(name, "the SP3 file has no position. Check how it was made.");
  const satellites = [...body.satellites.values()].map((rows) =>
    rows.finish({ stated: "dm/s", mayDiffer: true }, "fixed", notes),
  );
  // The frame's label is free text. Most labels in use name a version of the ITRF.
  const stated = frameLabelled(header[0]?.slice(46, 51) ?? "");
  const frame = settleFrame(name, satellites, { stated, usual: "earth-fixed" }, options, notes);
  return { format: "sp3", timeScale, frame, satellites, notes: [...notes] };
}

function timeScaleOf(name: string, header: string[], options: OrbitReadOptions, notes: Set<string>): TimeScale {
  const system =
    header
      .find((line) => line.startsWith("%c"))
      ?.slice(9, 12)
      .trim()
      .toUpperCase() ?? "";
  if (Object.hasOwn(TIME_SYSTEMS, system)) return TIME_SYSTEMS[system];
  if (/^#[ ab]/.test(header[0]?.trimStart() ?? "")) {
    if (options.timeScale && options.timeScale !== "gps")
      notes.add("SP3 before version c is always in GPS time; --time-scale applies only to files that do not say");
    return "gps";
  }
  if (options.timeScale) return options.timeScale;
  if (system !== "" && system !== "CCC")
    throw new InputError(
      name,
      `its time system is ${quoted(system)}, which altirel does not know. Name it with --time-scale.`,
    );
  notes.add("the header names no time system, which in SP3 means GPS time");
  return "gps";
}

/**
 * Checks a file that has no EOF line. Some producers leave it out, so the file is whole if its last epoch is complete.
 */
function checkComplete(name: string, lines: string[], promisedEpochs: number): void {
  const records: number[] = [];
  for (const line of lines) {
    if (line.startsWith("*")) records.push(0);
    else if (/^[PV]/.test(line) && line.length >= CLOCK_AT && records.length > 0) records[records.length - 1]++;
  }
  if (records.length < promisedEpochs)
    throw cutOff(
      name,
      `it has no EOF line, and ${records.length} of the ${promisedEpochs} epochs that its header promises`,
    );
  if ((records.at(-1) ?? 0) < (records.at(-2) ?? 1))
    throw cutOff(name, "it has no EOF line, and its last epoch is incomplete");
}
