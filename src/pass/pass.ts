import type { GeodeticTrack } from "../orbit/geodetic.ts";
import { spanOf, type TaiSpan } from "../orbit/states.ts";
import { formatUtc, type LeapTable } from "../time/leap-seconds.ts";
import type { PassIdentity, PassNumbers } from "./identity.ts";

export const SURFACES = ["ocean", "lake", "ice", "land"] as const;
export type Surface = (typeof SURFACES)[number];
export const UNKNOWN_SURFACE = 255;

/** The parts of the net correction that sensor products give. */
export const COMPONENTS = ["cogCorr", "usoCorr", "internalPathCorr", "dopplerCorr", "modelCorr"] as const;
export type Component = (typeof COMPONENTS)[number];

/** The 1 Hz records of a pass, as columns in time order. NaN marks a missing value. */
export interface Pass extends GeodeticTrack {
  readonly identity: PassIdentity;
  /** Only for a file that joins several passes. Otherwise every record has the identity's numbers. */
  readonly numbers?: PassNumbers | undefined;
  /** The times were rounded to whole seconds, so the track fits no orbit and gives no velocity. A note says so. */
  readonly timesAreRounded?: boolean;
  readonly altRateMS: Float64Array | undefined;
  readonly rangeM: Float64Array | undefined;
  readonly netCorrM: Float64Array | undefined;
  /** Significant wave height. */
  readonly waveHeightM?: Float64Array | undefined;
  /** The product's own Doppler term, where it is a part of the net correction. */
  readonly dopplerM: Float64Array | undefined;
  readonly componentsM: Partial<Record<Component, Float64Array>>;
  /** Indices into `SURFACES`, or `UNKNOWN_SURFACE`. */
  readonly surface: Uint8Array | undefined;
  readonly flags: Uint8Array;
  /** The layout that was used, and the variable that it found for each quantity. */
  readonly layout: string;
  readonly variables: Readonly<Record<string, string>>;
  /** What the reader had to do that the user should know. */
  readonly notes: readonly string[];
}

/** What is remembered of a pass without its records. */
export interface PassFacts {
  readonly identity: PassIdentity;
  /** Of all its records, selected or not; null if it has none. */
  readonly span: TaiSpan | null;
  readonly startUtc: string;
  readonly endUtc: string;
}

export function factsOf(pass: Pass, leaps: LeapTable): PassFacts {
  const span = pass.taiS.length > 0 ? spanOf(pass) : null;
  const [startUtc, endUtc] = span?.map((taiS) => formatUtc(leaps, taiS)) ?? ["", ""];
  return { identity: pass.identity, span, startUtc, endUtc };
}
