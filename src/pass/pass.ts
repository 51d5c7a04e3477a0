import type { GeodeticTrack } from "../orbit/geodetic.ts";
import { spanOf, type TaiSpan } from "../orbit/states.ts";
import { formatUtc, type LeapTable } from "../time/leap-seconds.ts";
import type { PassIdentity, PassNumbers } from "./identity.ts";
import type { Component, ProductField } from "./quantities.ts";

export const SURFACES = ["ocean", "lake", "ice", "land"] as const;
export type Surface = (typeof SURFACES)[number];
export const UNKNOWN_SURFACE = 255;

/**
 * The 1 Hz records of a pass, as columns in time order. NaN marks a missing value, and a column that the product lacks
 * is undefined. `waveHeightM` is the significant wave height.
 */
export interface Pass extends GeodeticTrack, Readonly<Partial<Record<ProductField, Float64Array | undefined>>> {
  readonly identity: PassIdentity;
  /** Each record's cycle and pass, if the file joins several passes. Otherwise all have the identity's numbers. */
  readonly numbers?: PassNumbers | undefined;
  /** True if the times were rounded to whole seconds. The track then fits no orbit and gives no velocity. */
  readonly timesAreRounded?: boolean;
  readonly altRateMS: Float64Array | undefined;
  readonly rangeM: Float64Array | undefined;
  readonly netCorrM: Float64Array | undefined;
  /** The product's own Doppler term, where it is a part of the net correction. */
  readonly dopplerM: Float64Array | undefined;
  readonly componentsM: Partial<Record<Component, Float64Array>>;
  /** The surface under each record: 0 ocean, 1 lake, 2 ice, 3 land, 255 unknown. */
  readonly surface: Uint8Array | undefined;
  readonly flags: Uint8Array;
  /** The name of the layout that was used, and the variable that it found for each quantity. */
  readonly layout: string;
  readonly variables: Readonly<Record<string, string>>;
  /** The variable that `netCorrM` holds, if a config file chose one that no built-in layout names. */
  readonly correctionVariable?: string | undefined;
  /**
   * The 20 or 40 Hz records, if they were asked for and the product has them. Each has its own time, position and
   * values, and the surface and the product's flags of its 1 Hz record. Warnings about them are in this pass's `notes`.
   */
  readonly highRate?: Pass | undefined;
  /** Warnings about the file, for the user. */
  readonly notes: readonly string[];
}

/** The facts about a pass that are kept after its records are dropped. */
export interface PassFacts {
  readonly identity: PassIdentity;
  /** The times of its first and last record, whether selected or not. Null if it has no records. */
  readonly span: TaiSpan | null;
  readonly startUtc: string;
  readonly endUtc: string;
}

export function factsOf(pass: Pass, leaps: LeapTable): PassFacts {
  const span = pass.taiS.length > 0 ? spanOf(pass) : null;
  const [startUtc, endUtc] = span?.map((taiS) => formatUtc(leaps, taiS)) ?? ["", ""];
  return { identity: pass.identity, span, startUtc, endUtc };
}
