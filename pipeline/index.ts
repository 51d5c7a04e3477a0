/** The library's entry point. A test pins these names: each is a promise to users. */

export { fitNetCorrection, type NetFit } from "../src/compare/net-fit.ts";
export { comparePass, type MissionFacts, type PassTable } from "../src/compare/pass-table.ts";
export { type Finding, poolFits, type Verdict } from "../src/compare/verdict.ts";
// Readers, tables and time
export { builtInGravity, loadTables, type TableChanges } from "../src/config/load.ts";
export type { Tables } from "../src/config/tables.ts";
// Physics
export { C_M_S, EARTH_RADIUS_M, EARTH_ROTATION_RAD_S, GM_M3_S2, J2, L_G } from "../src/constants.ts";
// Errors
export { BusyError, InputError, OutputError, UsageError } from "../src/errors.ts";
export { type MeanElements, type OrbitGeometry, orbitGeometry } from "../src/orbit/elements.ts";
export { Geopotential, type GravityModel } from "../src/orbit/geopotential.ts";
export type { EarthFixedStates } from "../src/orbit/states.ts";
export { Trajectory } from "../src/orbit/trajectory.ts";
export type { PassIdentity } from "../src/pass/identity.ts";
// One pass
export { distanceFromTrackM, type Located, locateOnOrbit, locateOnTrack } from "../src/pass/locate.ts";
export type { Pass } from "../src/pass/pass.ts";
// The pipeline
export type { Selection } from "../src/pass/selection.ts";
export { readGravityFile, readOrbitFile, readPassFile } from "../src/read/files.ts";
export type { OrbitFile, OrbitHints, SatelliteOrbit } from "../src/read/orbit/orbit-file.ts";
export { type ClockColumns, type ClockOptions, type ClockTerms, clockTerms } from "../src/relativity/clock-terms.ts";
export {
  frequencyToSetHz,
  type PredictedPoint,
  type Prediction,
  predict,
  predictRevolution,
} from "../src/relativity/predict.ts";
export {
  firstOrderDoppler,
  gravitationalShift,
  type PositionM,
  sagnacDelayS,
  secondOrderDoppler,
  shapiroDelayS,
} from "../src/relativity/signal-effects.ts";
export { formatUtc, type LeapTable } from "../src/time/leap-seconds.ts";
export type { EndEvent, PassEvent, RunEvent } from "./events.ts";
export type { RunOptions } from "./options.ts";
export { run } from "./run.ts";
export { writeReport } from "./summary/report.ts";
export { type SummaryResult, summarize } from "./summary/write.ts";
