/** The library's entry point. A test pins these names: each is a promise to users. */

export { type FittedDay, fitGnssDays, type OmittedDay } from "../src/clocks/gnss-days.ts";
export { eachDayOnce, type PooledCoefficient, poolGnssDays } from "../src/clocks/gnss-pool.ts";
export type { MeasuredClock } from "../src/clocks/measured-clock.ts";
export { fitRawClock, type RawFit } from "../src/clocks/raw-fit.ts";
export { type Budget, type BudgetFinding, type BudgetOptions, fitBudget } from "../src/compare/budget/budget.ts";
export type { Level, WaveTable } from "../src/compare/budget/model.ts";
export { type BudgetSums, budgetSums } from "../src/compare/budget/pass-sums.ts";
export { describeFinding } from "../src/compare/budget/sentence.ts";
export { comparePass, type MissionFacts, type PassTable } from "../src/compare/pass-table.ts";
export type { Finding, Verdict } from "../src/compare/verdict.ts";
export type { Tables } from "../src/config/tables.ts";
export { C_M_S, EARTH_RADIUS_M, EARTH_ROTATION_RAD_S, GM_M3_S2, J2, L_G } from "../src/constants.ts";
export { ElementSeries, type OutlyingSet } from "../src/elements/element-series.ts";
export { type ElementKind, type ElementSet, elementTermNs, type PropagatedState } from "../src/elements/element-set.ts";
export { BusyError, InputError, OutputError, UsageError } from "../src/errors.ts";
export { fitNetCorrection, type NetFit, poolFits } from "../src/legacy/net-fit.ts";
export { type MeanElements, type OrbitGeometry, orbitGeometry } from "../src/orbit/elements.ts";
export { Geopotential, type GravityModel } from "../src/orbit/geopotential.ts";
export type { EarthFixedStates } from "../src/orbit/states.ts";
export type { SunAndMoon } from "../src/orbit/sun-and-moon.ts";
export { Trajectory } from "../src/orbit/trajectory.ts";
export type { PassIdentity } from "../src/pass/identity.ts";
export { distanceFromTrackM, type Located, locateOnOrbit, locateOnTrack } from "../src/pass/locate.ts";
export type { Pass } from "../src/pass/pass.ts";
export type { Selection } from "../src/pass/selection.ts";
export { clockAlong, clockOfOrbit } from "../src/read/clocks/clock-of-orbit.ts";
export { type RinexClockFile, readRinexClockFile } from "../src/read/clocks/rinex-clock.ts";
export { builtInGravity, loadTables, type TableChanges } from "../src/read/config/load.ts";
export type { ElementFormat } from "../src/read/elements/element-formats.ts";
export { type ElementsFile, readElementsFile } from "../src/read/elements/read-elements.ts";
export { loadSunAndMoon } from "../src/read/ephemeris.ts";
export { readClockFile, readGravityFile, readOrbitFile, readPassFile } from "../src/read/files.ts";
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
  type Antenna,
  firstOrderDoppler,
  gravitationalShift,
  type PositionM,
  phaseWindUpCycles,
  properDistanceExcessM,
  sagnacDelayS,
  secondOrderDoppler,
  shapiroDelayS,
} from "../src/relativity/signal-effects.ts";
export { formatUtc, type LeapTable } from "../src/time/leap-seconds.ts";
export type { EndEvent, MissionFinding, Outlier, PassEvent, RunEvent } from "./events.ts";
export type { RunOptions } from "./options.ts";
export { writeReport } from "./report/write-report.ts";
export { run } from "./run.ts";
export { type SummaryResult, summarize } from "./summarize.ts";
