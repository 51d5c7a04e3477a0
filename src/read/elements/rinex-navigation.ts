/** RINEX navigation files, versions 2, 3 and 4: the ephemerides that the navigation satellites broadcast. */
import { EARTH_ROTATION_RAD_S, RAD_PER_DEG } from "../../constants.ts";
import { osculatingEllipse } from "../../elements/element-set.ts";
import { quoted } from "../../errors.ts";
import { meanMotionRadS } from "../../orbit/states.ts";
import { GPS_WEEK_0_S, type TimeScale, toTai, WEEK_S } from "../../time/scales.ts";
import type { ByteSource } from "../bytes/byte-source.ts";
import { type RinexHeader, rinexParts } from "./rinex-header.ts";
import type { ElementReading, NumberedLine, ParsedSet } from "./text-records.ts";
import { badRecord, expectLines, fortranNumber, minuteOf, recordsOf } from "./text-records.ts";

/** The time scale of each system's epochs. Galileo, QZSS and NavIC time follow GPS time. */
const SCALES: Readonly<Record<string, TimeScale>> = { G: "gps", E: "gps", J: "gps", I: "gps", C: "bdt", R: "utc" };

/** The layout of one type of message. Lines count from 0, which is the line of the epoch. */
interface MessageLayout {
  readonly lines: number;
  readonly healthLine: number;
  /** Whether line 3 starts with the epoch of the elements. If not, they have the epoch of line 0. */
  readonly hasToe: boolean;
}

const LEGACY: MessageLayout = { lines: 8, healthLine: 6, hasToe: true };
const CNAV: MessageLayout = { lines: 9, healthLine: 6, hasToe: false };

/** The Keplerian messages of version 4, by system and type. Earlier versions have only the legacy layout. */
const MESSAGES: readonly (readonly [RegExp, MessageLayout])[] = [
  [/^(. LNAV|E [IF]NAV|C D[12])$/, LEGACY],
  [/^[GJ] CNAV$/, CNAV],
  [/^[GJ] CNV2$/, { lines: 10, healthLine: 6, hasToe: false }],
  [/^C CNV[12]$/, { lines: 10, healthLine: 8, hasToe: true }],
  [/^C CNV3$/, { lines: 9, healthLine: 7, hasToe: true }],
];

const SBAS_NOTE = "the records of SBAS satellites are skipped: they often hold only a nominal position";
const FIELD_WIDTH = 19;
/** The start of a record: the satellite's number, and the year, month, day, hour, minute and second of its clock. */
const RECORD_EPOCH = /^[A-Z]?([ \d]\d) +(\d+) +(\d+) +(\d+) +(\d+) +(\d+) +([\d.]+)$/;

export function readRinexNavigation(source: ByteSource, reading: ElementReading): void {
  for (const { header, body } of rinexParts(source, 4)) {
    const start = header.version >= 4 ? /^>/ : /^ ?\S/;
    const records = recordsOf(body, ({ text }) => start.test(text));
    reading.take(records, (record) => parseRecord(record, header, reading));
  }
}

function parseRecord(whole: NumberedLine[], header: RinexHeader, reading: ElementReading): ParsedSet | undefined {
  const { version, type } = header;
  const skip = (note: string): undefined => void reading.notes.add(note);
  // Version 4 has a line such as "> EPH G02 LNAV" before each record. The other records are of time and the ionosphere.
  const [, content, , message] = whole[0].text.split(/\s+/);
  if (version >= 4 && /^(STO|EOP|ION)$/.test(content)) return undefined;
  const record = version >= 4 ? whole.slice(1) : whole;
  const first = record[0] ?? badRecord(whole[0], "the record that starts here is cut off after its first line");
  // Version 2 has no letter for the system, so all its fields stand one column further left.
  const indent = version < 3 ? 3 : 4;
  const system = version >= 3 ? first.text[0] : ({ G: "R", H: "S" }[type] ?? systemOfVersion2(header));
  if (system === "S") return skip(SBAS_NOTE);
  const epoch = RECORD_EPOCH.exec(first.text.slice(0, indent + FIELD_WIDTH));
  if (!epoch || !SCALES[system])
    return badRecord(first, `${quoted(first.text.slice(0, 23))} is not a satellite and an epoch`);
  const [number, year, month, day, hour, minute, second] = epoch.slice(1).map(Number);
  const fullYear = year >= 100 ? year : year + (year < 80 ? 2000 : 1900);
  const clockEpochS = minuteOf(first, [fullYear, month, day, hour, minute]) + second;
  const satellite = system + String(number).padStart(2, "0");

  const layout = version < 4 ? LEGACY : MESSAGES.find(([names]) => names.test(`${system} ${message}`))?.[1];
  const isGlonassState = system === "R" && (version < 4 || message === "FDMA");
  // From version 3.05 on GLONASS has a fifth line, which is blank if nothing in it is known.
  if (isGlonassState) expectLines(record, version >= 3.05 && record.length > 4 ? 5 : 4);
  else if (layout) expectLines(record, layout.lines);
  else return skip(`messages of the type ${quoted(`${system} ${message}`)} are skipped: their layout is unknown`);
  for (const line of record)
    if ((line.text.length - indent) % FIELD_WIDTH !== 0 && line.text.length < indent + 4 * FIELD_WIDTH)
      badRecord(line, "the line is cut off inside a number, or its columns are shifted");

  const field: FieldReader = (row, column) => {
    const start = indent + column * FIELD_WIDTH;
    return fortranNumber(record[row], record[row].text.slice(start, start + FIELD_WIDTH), `value ${column + 1}`);
  };
  const { epochS, ...orbit } =
    layout && system !== "R" ? keplerianOrbit(field, layout, satellite, clockEpochS) : glonassOrbit(field, clockEpochS);
  // Records of which a line is lost or zero can still give an ellipse, but not one of this size.
  if (system === "R" && !(Math.abs(orbit.semiMajorAxisM - 25510e3) < 1000e3))
    badRecord(first, `the position and velocity of ${satellite} are not those of a GLONASS orbit`);
  return { satellite, line: whole[0].number, epochTaiS: toTai(reading.leaps, SCALES[system], epochS), ...orbit };
}

/** A version 2 file of type N is one of GPS, unless its first line names another system in column 41. */
const systemOfVersion2 = ({ lines }: RinexHeader): string => /^.{40}([EJC])\b/.exec(lines[0].text)?.[1] ?? "G";

/** Gives a number of a record, by its line and its place in that line. Both count from 0. */
type FieldReader = (row: number, column: number) => number;

/** The orbit of a record, with its epoch in the system's own time scale. */
type RecordOrbit = Omit<ParsedSet, "satellite" | "line" | "epochTaiS"> & { readonly epochS: number };

/** Returns the bits of the health code that are set on sound satellites too. */
function ignoredHealthBits(system: string, layout: MessageLayout): number {
  // QZSS sends either L1C/A or L1C/B, and flags the other one.
  if (system === "J" && layout === LEGACY) return 0b10001;
  // GPS flags its L5 signal on every satellite, for as long as that signal is not declared operational.
  return system === "G" && layout === CNAV ? 0b1 : 0;
}

function keplerianOrbit(field: FieldReader, layout: MessageLayout, id: string, clockEpochS: number): RecordOrbit {
  const semiMajorAxisM = field(2, 3) ** 2;
  const code = field(layout.healthLine, 1);
  // The elements' epoch is a second of the week. Taking the one nearest to the clock's epoch needs no week number.
  const inFirstWeekS = layout.hasToe ? GPS_WEEK_0_S + field(3, 0) : clockEpochS;
  // BeiDou gives its geostationary orbits against a plane that is tilted by 5° about the Earth-fixed x axis of the epoch.
  const tiltRad = /^C(0[1-5]|59|6\d)$/.test(id) ? 5 * RAD_PER_DEG : 0;
  const [i, nodeRad] = [field(4, 0), field(3, 2) - EARTH_ROTATION_RAD_S * field(3, 0)];
  const cosI = Math.cos(i) * Math.cos(tiltRad) - Math.sin(i) * Math.sin(tiltRad) * Math.cos(nodeRad);
  return {
    kind: "broadcast",
    epochS: inFirstWeekS + WEEK_S * Math.round((clockEpochS - inFirstWeekS) / WEEK_S),
    semiMajorAxisM,
    eccentricity: field(2, 1),
    inclinationDeg: Math.acos(cosI) / RAD_PER_DEG,
    perigeeDeg: field(4, 2) / RAD_PER_DEG,
    meanAnomalyRad: field(1, 3),
    meanMotionRadS: meanMotionRadS(semiMajorAxisM) + field(1, 2),
    health: { isHealthy: (code & ~ignoredHealthBits(id[0], layout)) === 0, code },
  };
}

/** GLONASS gives an Earth-fixed position in km and velocity in km/s, with one line for each axis. */
function glonassOrbit(field: FieldReader, epochS: number): RecordOrbit {
  const [[x, y, z], [vx, vy, vz]] = [0, 1].map((column) => [1, 2, 3].map((row) => 1e3 * field(row, column)));
  const inertialVelocityMS = { x: vx - EARTH_ROTATION_RAD_S * y, y: vy + EARTH_ROTATION_RAD_S * x, z: vz };
  const code = field(1, 3);
  const ellipse = osculatingEllipse({ positionM: { x, y, z }, inertialVelocityMS });
  return { kind: "state", epochS, ...ellipse, health: { isHealthy: code === 0, code } };
}
