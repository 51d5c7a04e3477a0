/** Reads CCSDS Orbit Ephemeris Messages (OEM) in their text form (KVN), versions 1 to 3. */
import { setImmediate as nextTurn } from "node:timers/promises";
import { groupBy } from "../../collections.ts";
import { cutOff, InputError, quoted } from "../../errors.ts";
import { LIMITS, overLimit } from "../../limits.ts";
import { missingColumn } from "../../numeric/arrays.ts";
import { Trajectory } from "../../orbit/trajectory.ts";
import type { ByteSource } from "../bytes/byte-source.ts";
import { lineChunks } from "../bytes/text.ts";
import { type FinishedSegment, OemSegment } from "./oem-segment.ts";
import type { OrbitFile, OrbitReadOptions, SatelliteOrbit } from "./orbit-file.ts";

const KEY_VALUE = /^([A-Z_0-9]+)\s*=\s*(.*)$/;

export async function readOem(source: ByteSource, options: OrbitReadOptions): Promise<OrbitFile> {
  const { name } = source;
  const notes = new Set<string>();
  const segments: FinishedSegment[] = [];
  const metadata = new Map<string, string>();
  let section = "header" as "header" | "metadata" | "states" | "covariance";
  let segment: OemSegment | undefined;
  let [number, stateCount, endsInState] = [0, 0, false];

  function read(line: string): void {
    if (line === "META_START" || (section === "states" && line.startsWith("CCSDS_OEM_VERS"))) {
      if (segment) segments.push(segment.finish(notes));
      if (segments.length >= LIMITS.orbitArcs) throw overLimit(name, "it has too many segments", LIMITS.orbitArcs);
      segment = undefined;
      metadata.clear();
      section = line === "META_START" ? "metadata" : "header";
    } else if (section === "metadata" && line === "META_STOP") {
      segment = new OemSegment(name, number, metadata, options);
      section = "states";
    } else if (section === "covariance") section = line === "COVARIANCE_STOP" ? "states" : section;
    else if (segment && line === "COVARIANCE_START") section = "covariance";
    else if (segment) {
      if (++stateCount > LIMITS.orbitStates) throw overLimit(name, "the orbit has too many states", LIMITS.orbitStates);
      segment.addState(line, number);
      endsInState = true;
    } else {
      const [, key, value] = KEY_VALUE.exec(line) ?? [];
      if (!key) {
        const expected = `KEY = value or ${section === "header" ? "META_START" : "META_STOP"}`;
        throw new InputError(name, `line ${number}: expected ${expected}, found ${quoted(line)}. Fix the line.`);
      }
      if (metadata.set(key, value).size > LIMITS.headerEntries)
        throw overLimit(name, "it has too many different keys", LIMITS.headerEntries);
    }
  }

  for (const lines of lineChunks(source)) {
    // A large file takes a while, and timers and signals must not wait for it.
    await nextTurn();
    for (const text of lines) {
      number++;
      endsInState = false;
      const line = text.trim();
      if (line !== "" && !line.startsWith("COMMENT")) read(line);
    }
  }
  if (!segment || section !== "states") throw cutOff(name, `it ends within its ${section}`);
  segment.checkEnd(endsInState);
  segments.push(segment.finish(notes));

  const satellites = groupBy(segments, ({ orbit }) => orbit.id).flatMap((group) => joined(group.map(({ orbit }) => orbit)));
  if (satellites.length === 0)
    throw new InputError(name, "no state lies within its useable times. Check how it was made.");
  const frame = segments.find(({ frame }) => frame !== "earth-fixed")?.frame ?? "earth-fixed";
  return { format: "oem", timeScale: segments[0].timeScale, frame, satellites, notes: [...notes] };
}

/**
 * Joins the segments of one object. The standard forbids interpolation from one segment into the next, because there is
 * often a manoeuvre between them.
 */
function joined(segments: readonly SatelliteOrbit[]): SatelliteOrbit[] {
  const all = segments.flatMap(({ arcs }) => arcs).sort((a, b) => a.taiS[0] - b.taiS[0]);
  if (all.length === 0) return [];
  const arcs = all.map((arc, k) => ({ ...arc, sealedStart: k > 0, sealedEnd: k < all.length - 1 }));
  const isWhole = segments.length === 1 && arcs.length === 1;
  const states = isWhole ? arcs[0] : new Trajectory(arcs).epochs();
  return [{ id: segments[0].id, states, arcs, clockOffsetsS: missingColumn(states.taiS.length) }];
}
