/** The settings that shape the result of a pass. A receipt stores them, so that a later run can see what has changed. */
import { layoutsOf, nominalElements, type Tables } from "../../src/config/tables.ts";
import { VERSION } from "../../src/package-files.ts";
import type { PassFacts } from "../../src/pass/pass.ts";
import { type RecordSelection, recordSelectionFor } from "../../src/pass/selection.ts";
import { ALGORITHM_VERSION } from "../../src/write/columns.ts";
import type { OutputFormat } from "../../src/write/formats.ts";
import type { RunSettings } from "../options.ts";
import { digestOf } from "./digest.ts";

/** What shaped one pass's output. The pass is redone when any of it changes. */
export interface PassSettings {
  readonly algorithm: number;
  readonly format: OutputFormat;
  /** The rate is stored only if it is not 1 Hz. */
  readonly rate?: "high" | undefined;
  readonly gravity: { readonly name: string; readonly degree: number; readonly digest: string };
  readonly selection: RecordSelection;
  /** A digest of the mission's entry without its title, its layouts and its catalogue elements. */
  readonly mission: string;
  /** How many entries of the leap-second table precede the pass, so that a later leap second redoes nothing. */
  readonly leapSteps: number;
}

/** Gives a function from a pass to the settings with which this run would process it. */
export function settingsOf({
  format,
  rate,
  gravity,
  selection,
  tables,
}: RunSettings): (pass: PassFacts) => PassSettings {
  const field = {
    name: gravity.name,
    degree: gravity.degree,
    digest: digestOf(JSON.stringify([gravity.radiusM, gravity.coefficients])),
  };
  const missionDigests = new Map(
    Object.entries(tables.missions).map(([key, { title: _, ...mission }]) => [
      key,
      digestOf(JSON.stringify([mission, layoutsOf(tables, key), nominalElements(tables, key)])),
    ]),
  );
  return ({ identity, span }) => ({
    algorithm: ALGORITHM_VERSION,
    format,
    rate: rate === "high" && format !== "none" ? rate : undefined,
    gravity: field,
    selection: recordSelectionFor(selection, span),
    mission: missionDigests.get(identity.mission) ?? "unknown",
    leapSteps: span ? tables.leaps.steps.findLastIndex((step) => step.utcS <= span[1]) + 1 : 0,
  });
}

/** Joins into one text the settings that affect how a pass is read, and so what its digests are. */
export function readingOf({ algorithm, mission, leapSteps, rate, selection }: PassSettings): string {
  return `${algorithm} ${mission} ${leapSteps}${rate ? " high-rate" : ""}${selection.surfaces ? " surface" : ""}`;
}

/** Gives a digest of all that decides whether a pass is up to date, besides the files. */
export function digestOfSettings({ force: _, ...settings }: RunSettings): string {
  return digestOf(JSON.stringify([VERSION, ALGORITHM_VERSION, settings]));
}

/** What the summaries need to know of a mission. Receipts store it, because `summarize` is given no tables. */
export interface MissionDetails {
  readonly title: string;
  readonly chirpSlopeMs?: number | undefined;
}

export function missionDetailsOf({ missions }: Tables, key: string): MissionDetails {
  const { title = key, dopplerSlopeMs, slopeIsFromChirp } = missions[key] ?? {};
  return { title, chirpSlopeMs: slopeIsFromChirp ? dopplerSlopeMs : undefined };
}
