/** Reads CCSDS Orbit Ephemeris Messages (OEM) in their text form. */
import { groupBy, groupsByKey } from "../../collections.ts";
import { DAY_S, RAD_PER_DEG } from "../../constants.ts";
import { badLine, cutOff, InputError, quoted } from "../../errors.ts";
import { checkLimit, LIMITS } from "../../limits.ts";
import { countUpTo, missingColumn } from "../../numeric/arrays.ts";
import { type Arc, canInterpolate } from "../../orbit/arcs.ts";
import type { Frame } from "../../orbit/frame-names.ts";
import { GAP_FACTOR } from "../../orbit/gaps.ts";
import { joinStates, sliceStates, spanOf, type TaiSpan } from "../../orbit/states.ts";
import { disagreementM, Trajectory } from "../../orbit/trajectory.ts";
import { hasUnevenSteps } from "../../orbit/uneven-steps.ts";
import { parseDateText } from "../../time/date-text.ts";
import { TIME_SCALES, type TimeScale, toTai } from "../../time/scales.ts";
import type { ByteSource } from "../bytes/byte-source.ts";
import { lineChunks, parseDecimal, withPauses } from "../bytes/text.ts";
import type { OrbitContents, OrbitReadOptions, SatelliteOrbit } from "./orbit-file.ts";
import { settleFrame, statedFrame } from "./settle-frame.ts";
import { StateRows } from "./state-rows.ts";

const KEY_VALUE = /^([A-Z_0-9]+)\s*=\s*(.*)$/;
type Metadata = ReadonlyMap<string, string>;

export async function readOem(source: ByteSource, options: OrbitReadOptions): Promise<OrbitContents> {
  const { name } = source;
  const notes = new Set<string>();
  const segments: FinishedSegment[] = [];
  const metadata = new Map<string, string>();
  let section = "header" as "header" | "metadata" | "states" | "covariance";
  let segment: ReturnType<typeof startSegment> | undefined;
  let [number, stateCount, endsInState] = [0, 0, false];

  function read(line: string): void {
    if (line === "META_START" || (section === "states" && line.startsWith("CCSDS_OEM_VERS"))) {
      if (segment) segments.push(segment.finish());
      checkLimit(name, "it has too many segments", segments.length + 1, LIMITS.orbitArcs);
      segment = undefined;
      metadata.clear();
      section = line === "META_START" ? "metadata" : "header";
    } else if (section === "metadata" && line === "META_STOP") {
      segment = startSegment(name, number, metadata, options, notes);
      section = "states";
    } else if (section === "covariance") section = line === "COVARIANCE_STOP" ? "states" : section;
    else if (segment && line === "COVARIANCE_START") section = "covariance";
    else if (segment) {
      checkLimit(name, "the orbit has too many states", ++stateCount, LIMITS.orbitStates);
      segment.addState(line, number);
      endsInState = true;
    } else {
      const [, key, value] = KEY_VALUE.exec(line) ?? [];
      const expected = `KEY = value or ${section === "header" ? "META_START" : "META_STOP"}`;
      if (!key) throw badLine(name, number, expected, line, "Fix the line.");
      checkLimit(name, "it has too many different keys", metadata.set(key, value).size, LIMITS.headerEntries);
    }
  }

  for await (const lines of withPauses(lineChunks(source))) {
    for (const text of lines) {
      number++;
      endsInState = false;
      const line = text.trim();
      if (line !== "" && !line.startsWith("COMMENT")) read(line);
    }
  }
  if (!segment || section !== "states") throw cutOff(name, `it ends within its ${section}`);
  segment.checkEnd(endsInState);
  segments.push(segment.finish());

  const satellites = objectsOf(segments, notes).flatMap(({ id, orbits }) => joined(id, orbits));
  if (satellites.length === 0)
    throw new InputError(name, "no state lies within its useable times. Check how it was made.");
  const frame = segments.find(({ frame }) => frame !== "earth-fixed")?.frame ?? "earth-fixed";
  return { timeScale: segments[0].timeScale, frame, satellites, notes: [...notes] };
}

/** Segments that put an object further apart than this at the same time describe different objects. */
const SAME_OBJECT_M = 10_000;

/**
 * Sorts segments by object. OBJECT_ID identifies an object, and OBJECT_NAME is free text (CCSDS 502.0, 5.2.3). An
 * object is called by its name, unless another object has that name too.
 */
function objectsOf(segments: FinishedSegment[], notes: Set<string>): { id: string; orbits: SatelliteOrbit[] }[] {
  const objects = groupBy(segments, ({ objectId, orbit }) => objectId ?? `name ${orbit.id}`).flatMap((group) => {
    const { objectId } = group[0];
    const all = group.map(({ orbit }) => orbit);
    const byName = groupBy(all, ({ id }) => id);
    const [firstArcs, ...otherArcs] = byName.map((orbits) => orbits.flatMap(({ arcs }) => arcs));
    // Some programs write the same placeholder as the id of every object.
    if (otherArcs.some((arcs) => disagreementM(firstArcs, arcs) > SAME_OBJECT_M))
      return byName.map((orbits) => ({ objectId: undefined, orbits }));
    if (byName.length > 1) notes.add(`OBJECT_ID ${objectId} has several names. The first, ${all[0].id}, is used`);
    return [{ objectId, orbits: all }];
  });
  const sharers = groupsByKey(objects, ({ orbits }) => orbits[0].id);
  return objects.map(({ objectId, orbits }) => {
    const name = orbits[0].id;
    return { id: sharers.get(name)?.length === 1 ? name : (objectId ?? name), orbits };
  });
}

/** Joins one object's segments. A manoeuvre may lie between two, so the standard forbids interpolating across. */
function joined(id: string, segments: readonly SatelliteOrbit[]): SatelliteOrbit[] {
  const all = segments.flatMap(({ arcs }) => arcs).sort((a, b) => a.taiS[0] - b.taiS[0]);
  if (all.length === 0) return [];
  const arcs = all.map((arc, k) => ({ ...arc, sealedStart: k > 0, sealedEnd: k < all.length - 1 }));
  const isWhole = segments.length === 1 && arcs.length === 1;
  const states = isWhole ? arcs[0] : new Trajectory(arcs).epochs();
  const tooCoarse = segments.find((segment) => segment.tooCoarse)?.tooCoarse;
  return [{ id, states, arcs, tooCoarse, clockOffsetsS: missingColumn(states.taiS.length) }];
}

interface FinishedSegment {
  /** The orbit's arcs are cut to the segment's useable times. Its `states` are not cut. */
  readonly orbit: SatelliteOrbit;
  readonly objectId: string | undefined;
  readonly frame: Frame;
  readonly timeScale: TimeScale;
}

/** The longest accepted time between REF_FRAME_EPOCH and the states. Axes of date move a low satellite by 5 m a day. */
const NEAR_FRAME_EPOCH_S = 30 * DAY_S;

/** Starts a segment: a block of metadata that ends on line `end`, and the states below it. */
function startSegment(file: string, end: number, metadata: Metadata, options: OrbitReadOptions, notes: Set<string>) {
  function fail(problem: string): never {
    throw new InputError(file, `line ${end}: the metadata that ends here ${problem}`);
  }
  const centre = metadata.get("CENTER_NAME") ?? "EARTH";
  if (centre.toUpperCase() !== "EARTH") fail(`has CENTER_NAME ${quoted(centre)}. Give an orbit about the Earth.`);
  const stated = statedFrame(file, "REF_FRAME", metadata.get("REF_FRAME"));
  const system = metadata.get("TIME_SYSTEM") ?? "";
  const isTdb = system.toLowerCase() === "tdb";
  const scale = system ? TIME_SCALES.find((name) => name === (isTdb ? "tt" : system.toLowerCase())) : options.timeScale;
  if (!system && !scale) fail("has no TIME_SYSTEM. Say which with --time-scale.");
  const unknown = `has TIME_SYSTEM ${quoted(system)}, which altirel does not read`;
  const timeScale = scale ?? fail(`${unknown}. Export it in UTC, TAI, GPS, TT or TDB.`);
  // The standard writes UNKNOWN for a name or id that is not known.
  const [name, objectId] = ["OBJECT_NAME", "OBJECT_ID"].map((key) => metadata.get(key)?.replace(/^unknown$/i, ""));
  const rows = new StateRows(file, name || objectId || "unnamed");
  let [lastS, lastStepS] = [Number.NaN, Number.NaN];

  /** Converts a time of this segment to TAI. Returns NaN if the text is not a time. */
  function taiOf(text: string): number {
    const date = parseDateText(text, "dmy");
    const taiS = date ? toTai(options.leaps, timeScale, date.minuteS, date.second) : Number.NaN;
    // TDB − TT is 1.657 ms × the sine of the Earth's mean anomaly. This is right to within 50 µs.
    return isTdb ? taiS - 1.657e-3 * Math.sin((357.53 + 0.98560028 * (taiS / DAY_S - 0.5)) * RAD_PER_DEG) : taiS;
  }

  function timeAt(key: string, ifAbsent: number): number {
    const text = metadata.get(key);
    if (text && Number.isNaN(taiOf(text))) fail(`has ${key} ${quoted(text)}. Write it as 2019-12-28T08:54:00.`);
    return text ? taiOf(text) : ifAbsent;
  }

  /** Reads a line that holds a time, a position in km, a velocity in km/s, and perhaps an acceleration. */
  function addState(line: string, number: number): void {
    const [time, ...fields] = line.split(/\s+/);
    const taiS = taiOf(time);
    const [x, y, z, vx, vy, vz] = fields.map(parseDecimal);
    if ((fields.length !== 6 && fields.length !== 9) || Number.isNaN(taiS + x + y + z + vx + vy + vz))
      throw badLine(file, number, "a time and a state vector", line, "The file may be cut off; if not, fix the line.");
    rows.addPosition(number, taiS, x * 1e3, y * 1e3, z * 1e3);
    rows.addVelocity(vx, vy, vz);
    lastStepS = taiS - lastS;
    lastS = taiS;
  }

  /**
   * Checks that the file's last segment reaches its STOP_TIME. `endsInState` means that no line break follows the last
   * state. That suggests a cut, so the state must then be exactly at STOP_TIME.
   */
  function checkEnd(endsInState: boolean): void {
    if (Number.isNaN(lastS)) throw cutOff(file, "it ends before the states of its last segment");
    const shortS = timeAt("STOP_TIME", lastS) - lastS;
    if (!(lastStepS < 0) && shortS > (endsInState ? 1e-3 : GAP_FACTOR * lastStepS || 0))
      throw cutOff(file, `its last state is ${Number(shortS.toFixed(3))} s before its STOP_TIME`);
  }

  function finish(): FinishedSegment {
    if (Number.isNaN(lastS)) fail("has no states after it. Check how the file was made.");
    if (stated === "inertial" && Math.abs(timeAt("REF_FRAME_EPOCH", lastS) - lastS) > NEAR_FRAME_EPOCH_S)
      fail("fixes its axes at a distant REF_FRAME_EPOCH. Export the orbit in the ITRF or in J2000.");
    if (isTdb) notes.add("its times are in TDB, and are converted to TT");
    const orbit = rows.finish(["km/s"], "free", notes);
    const frame = settleFrame(file, [orbit], { stated }, options, notes);
    const useable: TaiSpan = [timeAt("USEABLE_START_TIME", -Infinity), timeAt("USEABLE_STOP_TIME", Infinity)];
    const arcs = orbit.arcs.map((arc) => cutTo(useable, arc)).filter(({ taiS }) => taiS.length > 0);
    return { orbit: { ...orbit, arcs }, objectId: objectId || undefined, frame, timeScale };
  }

  return { addState, checkEnd, finish };
}

/** Cuts an arc to the useable times, with a state at each end. The other states are kept only for interpolation. */
function cutTo([fromS, toS]: TaiSpan, arc: Arc): Arc {
  const [startS, endS] = spanOf(arc);
  if (fromS <= startS && endS <= toS) return arc;
  const inside = sliceStates(arc, arc.taiS.findLastIndex((time) => time < fromS) + 1, countUpTo(arc.taiS, toS));
  if (fromS >= toS || !canInterpolate(arc)) return inside;
  const trajectory = new Trajectory([arc]);
  const endAt = (timeS: number): Arc[] =>
    timeS > startS && timeS < endS && !inside.taiS.includes(timeS) ? [trajectory.statesAt(Float64Array.of(timeS))] : [];
  const states = joinStates([...endAt(fromS), inside, ...endAt(toS)]);
  return { ...states, uneven: hasUnevenSteps(states.taiS), padded: arc };
}
