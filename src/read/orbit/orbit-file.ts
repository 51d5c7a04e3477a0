/** What every orbit reader takes and returns. */
import type { Arc } from "../../orbit/arcs.ts";
import type { Frame } from "../../orbit/frame-names.ts";
import type { EarthFixedStates } from "../../orbit/states.ts";
import type { DateOrder } from "../../time/date-text.ts";
import type { LeapTable } from "../../time/leap-seconds.ts";
import type { TimeScale } from "../../time/scales.ts";

/** The orbit formats that altirel reads. Each has an entry in the table of orbit-formats.ts. */
export type OrbitFormat = "sp3" | "vor" | "earth-explorer" | "oem" | "swot-vor" | "state-csv" | "state-json";

/**
 * The bits for the flags that a file can set on a state, as SP3 does. An `event` (a jump of the clock) and a
 * `manoeuvre` happened between the previous epoch and this one. `predicted` means that the clock value is a prediction,
 * and `orbitPredicted` that the position is.
 */
export const CLOCK_MARKS = { event: 1, predicted: 2, orbitPredicted: 4, manoeuvre: 8 } as const;

/**
 * The kinds of orbit product, from the worst to the best: a prediction, the satellite's on-board solution, a solution
 * made within hours (ROE), one made within days (MOE), and the final one (POE).
 */
export const ORBIT_GRADES = ["predicted", "navigation", "restituted", "medium", "precise"] as const;
/** One of the kinds of orbit product in `ORBIT_GRADES`. */
export type OrbitGrade = (typeof ORBIT_GRADES)[number];

/** One satellite's states in an orbit file, with its clock values if the file has any. */
export interface SatelliteOrbit {
  /** The id or name that the file gives the satellite. Some producers use a wrong one. */
  readonly id: string;
  /** All states, in time order. A velocity is NaN only if the file has none and has too few epochs to derive it. */
  readonly states: EarthFixedStates;
  /** The same states, cut into arcs at gaps and manoeuvres. */
  readonly arcs: readonly Arc[];
  /** The clock's reading minus true time at each state, or NaN where the file has no value. */
  readonly clockOffsetsS: Float64Array;
  /** The bits of `CLOCK_MARKS` at each state. The field is absent if no state has a flag. */
  readonly clockMarks?: Uint8Array;
  /** A message that is set if the states were rounded too much for the clock terms. It is also among the file's notes. */
  readonly tooCoarse?: string | undefined;
}

/** An orbit file of any format, converted to TAI, metres and Earth-fixed axes. */
export interface OrbitFile {
  /** The format that the file was written in. */
  readonly format: OrbitFormat;
  /** The time scale that the file was written in. */
  readonly timeScale: TimeScale;
  /** The frame that the file was written in. */
  readonly frame: Frame;
  /** The kind of product, from the file's content or else from its name. It is undefined if neither says. */
  readonly grade?: OrbitGrade | undefined;
  /** The satellites of the file. There is at least one. */
  readonly satellites: readonly SatelliteOrbit[];
  /** Sentences for the user about what the reader assumed or skipped. */
  readonly notes: readonly string[];
}

/** What the user knows about an orbit file that the file does not say. No hint overrides what the file does say. */
export interface OrbitHints {
  /** The time scale of the file's times. */
  readonly timeScale?: TimeScale | undefined;
  /** The frame of the file's positions and velocities. */
  readonly frame?: Frame | undefined;
  /** Whether a date such as 01/02/2024 has the day or the month first. */
  readonly dateOrder?: DateOrder | undefined;
  /** The CF units of a time column that holds numbers, such as "seconds since 2000-01-01". */
  readonly timeUnits?: string | undefined;
}

/** What the reader of one format returns. */
export type OrbitContents = Omit<OrbitFile, "format">;

/** What the reader of one format is given beside its source. */
export type OrbitReadOptions = OrbitHints & { readonly leaps: LeapTable };
