/** Finds the cycle and the pass of each record. A file may hold more passes than the one that its attributes name. */
import { extremes } from "../../numeric/statistics.ts";
import type { GeodeticTrack } from "../../orbit/geodetic.ts";
import { longestPassS, passStartsS } from "../../pass/half-revolutions.ts";
import type { PassIdentity } from "../../pass/identity.ts";
import type { Pass } from "../../pass/pass.ts";
import type { Dataset } from "../netcdf/dataset.ts";
import { unpack } from "../netcdf/packing.ts";
import { countOf } from "./alignment.ts";
import { isPassNumber } from "./attributes.ts";
import type { LayoutReader } from "./layout-reader.ts";

const KEYS = ["cycle", "pass"] as const;
type Key = (typeof KEYS)[number];
const VARIABLE_NAMES = { cycle: ["cycle", "cycle_number"], pass: ["pass", "pass_number"] } as const;
/** Attributes give the first and the last time of a pass to within about one record. */
const STATED_WITHIN_S = 0.75;

export type NumberColumns = Partial<Record<Key, Float64Array>>;

/** Reads the variables of cycle and pass numbers, if the file has any at its root or in the group of its times. */
export function numberVariables(dataset: Dataset, reader: LayoutReader): NumberColumns {
  const groups = new Set([reader.time.path.slice(0, reader.time.path.lastIndexOf("/") + 1), ""]);
  const columns: NumberColumns = {};
  for (const key of KEYS) {
    const paths = [...groups].flatMap((group) => VARIABLE_NAMES[key].map((name) => group + name));
    const variable = paths.map((path) => dataset.variable(path)).find((one) => one?.type);
    if (!variable || countOf(variable) === 0) continue;
    const column = reader
      .aligned(variable, unpack(dataset.name, variable))
      ?.map((value) => (isPassNumber(value) ? value : Number.NaN));
    if (!column?.some((value) => value >= 0)) continue;
    columns[key] = column;
    reader.used[key] = variable.path;
  }
  return columns;
}

/** The clues to which of a file's passes is its main one, the one that its attributes describe. */
export interface MainPassClues {
  /** The time of the file's first record. Tools keep the attributes of the first file that they join. */
  readonly firstTaiS: number;
  /** The first and the last time, as the attributes state them. */
  readonly statedTaiS: readonly number[] | undefined;
}

type Numbering = Pick<Pass, "identity" | "numbers"> & { readonly note?: string };

/** Numbers the records, by the file's variables or else by its track. `track` and `given` are in time order. */
export function numbering(
  named: PassIdentity,
  track: GeodeticTrack,
  given: NumberColumns,
  clues: MainPassClues,
): Numbering {
  const isMain = given.cycle && given.pass ? undefined : mainPassRecords(track, clues);
  if (!given.cycle && !given.pass && (!isMain || named.pass === null)) return { identity: named };

  const isNamed = (row: number): boolean => KEYS.every((key) => !given[key] || given[key][row] === named[key]);
  const row = track.taiS.some((_, i) => isNamed(i)) ? -1 : track.taiS.indexOf(clues.firstTaiS);
  const [cycle, pass] = KEYS.map((key) => {
    const value = given[key]?.[row];
    return value === undefined || Number.isNaN(value) ? named[key] : value;
  });
  const column = (key: Key, value: number | null): Float64Array =>
    given[key] ?? track.taiS.map((_, i) => (value !== null && (isMain?.[i] ?? 1) ? value : Number.NaN));
  const numbers = { cycle: column("cycle", cycle), pass: column("pass", pass) };
  const identity = { ...named, cycle, pass };
  if (KEYS.every((key) => numbers[key].every((value) => Object.is(value, identity[key] ?? Number.NaN))))
    return { identity };

  const lost = KEYS.filter((key) => !given[key] && identity[key] !== null);
  const others = isMain?.filter((flag) => !flag).length ?? 0;
  const note =
    lost.length > 0 && others > 0
      ? `the file holds several passes: ${lost.join(" and ")} ${lost.length > 1 ? "are" : "is"} left empty in the ${others} records outside its own`
      : undefined;
  const [[leastCycle, greatestCycle], [leastPass, greatestPass]] = KEYS.map((key) =>
    extremes(numbers[key]).map((value) => (Number.isFinite(value) ? value : null)),
  );
  return { identity: { ...identity, joined: { leastCycle, greatestCycle, leastPass, greatestPass } }, numbers, note };
}

/**
 * Marks the records of the file's main pass with 1, or returns undefined if all belong to it. Producers cut some
 * files by the clock, so a short file counts as one pass even where its latitude turns, unless it runs past the times
 * that its attributes state.
 */
function mainPassRecords(
  { taiS, latDeg, altM }: GeodeticTrack,
  { firstTaiS, statedTaiS }: MainPassClues,
): Uint8Array | undefined {
  if (taiS.length === 0) return undefined;
  const longestS = longestPassS(altM);
  const [fromS = Number.NaN, toS = Number.NaN] = statedTaiS ?? [];
  const isStated = (time: number): boolean =>
    toS - fromS <= longestS && time >= fromS - STATED_WITHIN_S && time <= toS + STATED_WITHIN_S;
  const [startS, endS] = [taiS[0], taiS[taiS.length - 1]];
  if (isStated(startS) && isStated(endS)) return undefined;
  const statedS = statedTaiS ? taiS.filter(isStated) : [];
  if (statedS.length === 0 && endS - startS <= longestS) return undefined;

  const anchorS = statedS.length > 0 ? statedS[statedS.length >> 1] : firstTaiS;
  const startsS = passStartsS(taiS, latDeg, longestS);
  const mainFromS = startsS.findLast((time) => time <= anchorS) ?? startS;
  const nextS = startsS.find((time) => time > anchorS) ?? Number.POSITIVE_INFINITY;
  const isMain = Uint8Array.from(taiS, (time) => Number(isStated(time) || (time >= mainFromS && time < nextS)));
  return isMain.includes(0) ? isMain : undefined;
}
