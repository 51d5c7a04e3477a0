import type { TaiSpan } from "../orbit/states.ts";
import { longestPassS } from "./half-revolutions.ts";
import type { PassIdentity } from "./identity.ts";
import { type Pass, SURFACES, type Surface } from "./pass.ts";

/** A range of numbers, including both its ends. */
export type Range = readonly [low: number, high: number];

/** Which records of a pass to write. */
export interface RecordSelection {
  readonly fromTaiS?: number | undefined;
  readonly toTaiS?: number | undefined;
  readonly latDeg?: Range | undefined;
  /** The longitudes eastward from the first value to the second, which may cross the meridian. */
  readonly lonDeg?: Range | undefined;
  readonly surfaces?: readonly Surface[] | undefined;
  readonly cycles?: readonly Range[] | undefined;
  readonly passes?: readonly Range[] | undefined;
}

/** Which passes to process, and which of their records to write. */
export interface Selection extends RecordSelection {
  readonly missions?: readonly string[] | undefined;
}

/** Times are printed to the microsecond, and a printed time given as a bound must select its record. */
const HALF_MICROSECOND_S = 0.6e-6;

function isAfterStart({ fromTaiS }: RecordSelection, taiS: number): boolean {
  return fromTaiS === undefined || taiS >= fromTaiS - HALF_MICROSECOND_S;
}

function isBeforeEnd({ toTaiS }: RecordSelection, taiS: number): boolean {
  return toTaiS === undefined || taiS <= toTaiS + HALF_MICROSECOND_S;
}

/** Whether the ranges include `value`, or any number between it and `greatest`. */
function isIn(ranges: readonly Range[] | undefined, value: number | null, greatest = value): boolean {
  return !ranges || (value !== null && ranges.some(([low, high]) => (greatest ?? value) >= low && value <= high));
}

/** Whether any record of a file may be selected. `span` is null for a pass without records. */
export function selectsPass(selection: Selection, identity: PassIdentity, span: TaiSpan | null): boolean {
  const [startS, endS] = span ?? [Number.NaN, Number.NaN];
  const { joined } = identity;
  return (
    (selection.missions?.includes(identity.mission) ?? true) &&
    isIn(selection.cycles, joined?.leastCycle ?? identity.cycle, joined?.greatestCycle) &&
    isIn(selection.passes, joined?.leastPass ?? identity.pass, joined?.greatestPass) &&
    isAfterStart(selection, endS) &&
    isBeforeEnd(selection, startS)
  );
}

/**
 * Keeps only the parts of a selection that can remove records from a file with this span. Time bounds outside the span
 * cannot. Cycle and pass numbers can only if the file is longer than one pass.
 */
export function recordSelectionFor(selection: Selection, span: TaiSpan | null): RecordSelection {
  const { fromTaiS, toTaiS, latDeg, lonDeg, surfaces, cycles, passes } = selection;
  return {
    fromTaiS: span && !isAfterStart(selection, span[0]) ? fromTaiS : undefined,
    toTaiS: span && !isBeforeEnd(selection, span[1]) ? toTaiS : undefined,
    latDeg,
    lonDeg,
    surfaces,
    ...(span && span[1] - span[0] > longestPassS() && { cycles, passes }),
  };
}

function isEastwardBetween([west, east]: Range, lonDeg: number): boolean {
  const eastOfWest = (degrees: number): number => (((degrees - west) % 360) + 360) % 360;
  return east - west >= 360 || eastOfWest(lonDeg) <= eastOfWest(east);
}

/** The selected rows, or undefined when nothing restricts them. */
export function selectRows(selection: RecordSelection, pass: Pass): number[] | undefined {
  if (Object.values(selection).every((criterion) => criterion === undefined)) return undefined;
  const { latDeg, lonDeg, surfaces, cycles, passes } = selection;
  const { numbers } = pass;
  const surfaceCodes = surfaces?.map((surface) => SURFACES.indexOf(surface));
  return [...pass.taiS.keys()].filter(
    (i) =>
      isAfterStart(selection, pass.taiS[i]) &&
      isBeforeEnd(selection, pass.taiS[i]) &&
      (!numbers || (isIn(cycles, numbers.cycle[i]) && isIn(passes, numbers.pass[i]))) &&
      isIn(latDeg && [latDeg], pass.latDeg[i]) &&
      (!lonDeg || isEastwardBetween(lonDeg, pass.lonDeg[i])) &&
      (!surfaceCodes || surfaceCodes.includes(pass.surface?.[i] ?? -1)),
  );
}
