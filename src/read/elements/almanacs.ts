/** The almanacs of the navigation systems: YUMA, SEM, the IAC's AGP and AGL, and Galileo's XML. */
import { DAY_S, GM_M3_S2, RAD_PER_DEG } from "../../constants.ts";
import { meanAnomalyOf } from "../../elements/element-set.ts";
import { InputError, quoted } from "../../errors.ts";
import { meanMotionRadS } from "../../orbit/states.ts";
import { isoDate, UNIX_AT_2000_S } from "../../time/calendar.ts";
import { parseDateText } from "../../time/date-text.ts";
import { GPS_WEEK_0_S, TAI_MINUS_SCALE_S, toTai, WEEK_S } from "../../time/scales.ts";
import type { ByteSource } from "../bytes/byte-source.ts";
import { IAC_BLOCK_START } from "./element-formats.ts";
import type { ElementReading, LinePlace, NumberedLine, ParsedSet } from "./text-records.ts";
import { badRecord, expectLines, fortranNumber, minuteOf, numberedLines, recordsOf } from "./text-records.ts";

/** The values of an almanac in the style of GPS. Angles are in semicircles: one semicircle is π radians. */
type AlmanacValues = Record<"line" | "week" | "secondOfWeek" | "health" | OrbitValue, number>;
type OrbitValue = "rootA" | "e" | "inclination" | "perigee" | "meanAnomaly";

function almanacSet(satellite: string, values: AlmanacValues): ParsedSet {
  const { line, week, secondOfWeek, health, rootA } = values;
  if (!(Number.isInteger(week) && secondOfWeek >= 0 && secondOfWeek <= WEEK_S))
    badRecord({ number: line }, `week ${week}, second ${secondOfWeek} is not a valid time`);
  return {
    satellite,
    kind: "almanac",
    line,
    epochTaiS: GPS_WEEK_0_S + week * WEEK_S + secondOfWeek + TAI_MINUS_SCALE_S.gps,
    semiMajorAxisM: rootA ** 2,
    eccentricity: values.e,
    inclinationDeg: 180 * values.inclination,
    perigeeDeg: 180 * values.perigee,
    meanAnomalyRad: Math.PI * values.meanAnomaly,
    meanMotionRadS: meanMotionRadS(rootA ** 2),
    health: { isHealthy: health === 0, code: health },
  };
}

const twoDigits = (number: number): string => String(number).padStart(2, "0");

/** Returns the id that a PRN stands for. QZSS starts at 193. Other systems use these formats too, with other numbers. */
function idOfPrn(prn: number, rootA: number): string {
  const isNear = (axisM: number): boolean => Math.abs(rootA ** 2 - axisM) < 500e3;
  if (prn <= 63 && isNear(26560e3)) return `G${twoDigits(prn)}`;
  return prn >= 193 && prn <= 202 && isNear(42164e3) ? `J${twoDigits(prn - 192)}` : `PRN-${twoDigits(prn)}`;
}

/** Returns the week nearest to a time (in seconds since 2000) whose number is `week` modulo `modulus`. */
function weekNear(week: number, modulus: number, timeS: number): number {
  return week + modulus * Math.round(((timeS - GPS_WEEK_0_S) / WEEK_S - 0.5 - week) / modulus);
}

/** Returns the full GPS week for a number that YUMA or SEM counts modulo 1024, and notes which week was assumed. */
function fullGpsWeek(week: number, { nearTaiS, notes }: ElementReading): number {
  if (!(week >= 0 && week < 1024)) return week;
  // An almanac's epoch lies a few days after its publication, so next week is allowed too.
  const latestS = Date.now() / 1e3 - UNIX_AT_2000_S + 2 * WEEK_S;
  const full = Math.max(week, weekNear(week, 1024, nearTaiS ?? latestS - 512 * WEEK_S));
  const reason =
    nearTaiS === undefined
      ? "the latest that is not in the future. For another, give `predict` a date with --at"
      : `the nearest to ${isoDate(nearTaiS)}`;
  const start = isoDate(GPS_WEEK_0_S + full * WEEK_S);
  notes.add(`week numbers repeat every 1024 weeks, so week ${week} is assumed to be the week of ${start}, ${reason}`);
  return full;
}

/** Reads the number under a label or in a tag. `start` is the first line of the record. */
function labelled(values: Map<string, NumberedLine>, start: LinePlace, label: string): number {
  const found = values.get(label) ?? badRecord(start, `the record that starts here is cut off: it has no "${label}"`);
  return fortranNumber(found, found.text, `the value of "${label}"`);
}

/** YUMA has a title line for each satellite, then lines of `label: value`. Its angles are in radians. */
export function readYuma(source: ByteSource, reading: ElementReading): void {
  const startsRecord = ({ text }: NumberedLine, record: readonly NumberedLine[]): boolean =>
    /^\s*\*/.test(text) || (/^\s*ID:/i.test(text) && record.length > 1);
  reading.take(recordsOf(numberedLines(source), startsRecord), (record) => {
    const [start] = record;
    const values = new Map<string, NumberedLine>();
    for (const { text, number } of record) {
      // Producers spell the labels in several ways, but agree on the first word.
      const label = /^\s*(\w+)[^:]*:/.exec(text)?.[1].toLowerCase();
      if (label && !values.has(label)) values.set(label, { text: text.slice(text.indexOf(":") + 1), number });
    }
    const value = (label: string): number => labelled(values, start, label);
    const [prn, rootA, week] = ["id", "sqrt", "week"].map(value);
    const titleWeek = Number(/Week +(\d+)/i.exec(start.text)?.[1] ?? week);
    if ((titleWeek - week) % 1024 !== 0)
      badRecord(values.get("week") ?? start, `the week is ${week}, but the record's title says ${titleWeek}`);
    const [inclination, perigee, meanAnomaly] = ["orbital", "argument", "mean"].map((name) => value(name) / Math.PI);
    const time = { week: fullGpsWeek(Math.max(week, titleWeek), reading), secondOfWeek: value("time") };
    const orbit = { rootA, e: value("eccentricity"), inclination, perigee, meanAnomaly };
    return almanacSet(idOfPrn(prn, rootA), { line: start.number, health: value("health"), ...time, ...orbit });
  });
}

/** Reads the numbers of a line that should have `count` of them, separated by blanks. */
function numbersIn(line: NumberedLine, count: number): number[] {
  const words = line.text.trim().split(/\s+/);
  if (words.length !== count) badRecord(line, `the line has ${words.length} values, not ${count}`);
  // A line that is cut inside its last number has lost the exponent that the number before it has.
  const hasExponent = (word = ""): boolean => /[de][+-]\d\d+$/i.test(word);
  if (hasExponent(words.at(-2)) && !hasExponent(words.at(-1))) badRecord(line, "the line is cut off in its last value");
  return words.map((word, k) => fortranNumber(line, word, `value ${k + 1}`));
}

/** How many numbers each line of a SEM record has. */
const SEM_LAYOUT = [1, 1, 1, 3, 3, 3, 1, 1];

/** SEM has two header lines, then eight lines of numbers for each satellite. It gives i − 0.3 semicircles. */
export function readSem(source: ByteSource, reading: ElementReading): void {
  const [title, time, ...lines] = numberedLines(source);
  // A record starts three whole numbers before its elements, or at the blank line among those if one of them is lost.
  const isWhole = (k: number): boolean => /^\s*\d+$/.test(lines[k]?.text ?? "");
  const followsBlank = (k: number): boolean => lines[k].number - (lines[k - 1] ?? time).number > 1;
  const starts = new Set<NumberedLine>();
  for (let k = 0; k + 3 < lines.length; k++)
    if (isWhole(k) && isWhole(k + 1) && isWhole(k + 2) && !isWhole(k + 3))
      starts.add(lines[[k, k + 1, k + 2].find(followsBlank) ?? k]);
  const records = [...recordsOf(lines, (line) => starts.has(line))];

  reading.take(records, (record) => {
    const [week, secondOfWeek] = numbersIn(time, 2);
    const numbers = expectLines(record, SEM_LAYOUT.length).map((line, k) => numbersIn(line, SEM_LAYOUT[k]));
    const [[prn], , , [e, offset], [rootA, , perigee], [meanAnomaly], [health]] = numbers;
    const orbit = { rootA, e, inclination: 0.3 + offset, perigee, meanAnomaly };
    const values = { line: record[0].number, week: fullGpsWeek(week, reading), secondOfWeek, health, ...orbit };
    return almanacSet(idOfPrn(prn, rootA), values);
  });
  const announced = Number.parseInt(title.text, 10);
  const found = `the file has ${records.length} and ends at line ${(lines.at(-1) ?? time).number}`;
  if (records.length < announced)
    reading.problems.add(`line ${title.number} announces ${announced} satellites, but ${found}. Download it again.`);
}

/** Cuts AGP or AGL into blocks. Each has a line for the time of receipt, for the satellite and for its orbit. */
const iacBlocks = (source: ByteSource) => recordsOf(numberedLines(source), ({ text }) => IAC_BLOCK_START.test(text));

export function readAgp(source: ByteSource, reading: ElementReading): void {
  reading.take(iacBlocks(source), (block) => {
    const [start, second, third] = expectLines(block, 3);
    const [prn, health, week, secondOfWeek] = numbersIn(second, 11);
    const [, inclination, perigee, e, rootA, meanAnomaly] = numbersIn(third, 6);
    const values = { line: start.number, week, secondOfWeek, health, rootA, e, inclination, perigee, meanAnomaly };
    return almanacSet(idOfPrn(prn, rootA), values);
  });
}

/** GLONASS keeps Moscow time. */
const MOSCOW_MINUS_UTC_S = 3 * 3600;

/** AGL dates each set at a crossing of the ascending node. It gives the period − 12 hours, and i − 63°. */
export function readAgl(source: ByteSource, reading: ElementReading): void {
  reading.take(iacBlocks(source), (block) => {
    const [start, second, third] = expectLines(block, 3);
    const [slot, , health, day, month, year, nodeS] = numbersIn(second, 10);
    const [, inclination, perigee, eccentricity, periodOffsetS] = numbersIn(third, 6);
    const meanMotion = (2 * Math.PI) / (DAY_S / 2 + periodOffsetS);
    return {
      satellite: `R${twoDigits(slot)}`,
      kind: "almanac",
      line: start.number,
      epochTaiS: toTai(reading.leaps, "utc", minuteOf(second, [year, month, day]) + nodeS - MOSCOW_MINUS_UTC_S),
      // Kepler's third law. J2 makes the true axis 1.7 km longer, which changes the term by 3 parts in 100,000.
      semiMajorAxisM: Math.cbrt(GM_M3_S2 / meanMotion ** 2),
      eccentricity,
      inclinationDeg: 63 + 180 * inclination,
      perigeeDeg: 180 * perigee,
      meanAnomalyRad: meanAnomalyOf(-180 * perigee * RAD_PER_DEG, eccentricity),
      meanMotionRadS: meanMotion,
      health: { isHealthy: health === 1, code: health },
    };
  });
}

/** Galileo's almanac gives √a and the inclination as offsets from those of the nominal orbit, and the week modulo 4. */
export async function readGalileoXml(source: ByteSource, reading: ElementReading): Promise<void> {
  const { forEachElement } = await import("../bytes/xml-elements.ts");
  let issuedS: number | undefined;
  let values = new Map<string, NumberedLine>();

  function parse(end: LinePlace): ParsedSet {
    const start = values.get("SVID") ?? end;
    const value = (tag: string): number => labelled(values, start, tag);
    const statuses = [...values.keys()].filter((tag) => tag.startsWith("status"));
    const nearS = issuedS ?? reading.nearTaiS ?? badRecord(start, "no issueDate gives the week of this record");
    const time = { week: weekNear(value("wna"), 4, nearS), secondOfWeek: value("t0a") };
    const [rootA, inclination] = [Math.sqrt(29_600_000) + value("aSqRoot"), 56 / 180 + value("deltai")];
    const orbit = { rootA, e: value("ecc"), inclination, perigee: value("w"), meanAnomaly: value("m0") };
    const health = Math.max(0, ...statuses.map(value));
    return almanacSet(`E${twoDigits(value("SVID"))}`, { line: start.number, health, ...time, ...orbit });
  }

  try {
    await forEachElement(source, ({ name, text, line }) => {
      if (name === "issueDate") {
        issuedS = parseDateText(text, "dmy")?.minuteS;
        if (issuedS === undefined) reading.problems.add(`line ${line}: the issueDate ${quoted(text)} is not a date.`);
      } else if (name === "svAlmanac") {
        reading.take([{ number: line }], parse);
        values = new Map();
      } else values.set(name, { text, number: line });
    });
  } catch (error) {
    // The satellites that came before the damage are whole.
    if (!(error instanceof InputError)) throw error;
    const lastLine = Math.max(0, ...Array.from(values.values(), ({ number }) => number));
    const place = /^line /.test(error.problem) || !lastLine ? "" : `line ${lastLine}: `;
    reading.problems.add(place + error.problem);
  }
}
