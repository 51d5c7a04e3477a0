/** The five stages of one pass: read, locate, compute, compare and write. Nothing here knows of a results folder. */
import type { Block } from "../../src/compare/budget/blocks.ts";
import { type PassStatistics, summarizePass } from "../../src/compare/pass-statistics.ts";
import { comparePass, keepRows, type PassTable } from "../../src/compare/pass-table.ts";
import { nominalElements } from "../../src/config/tables.ts";
import { Geopotential } from "../../src/orbit/geopotential.ts";
import { type RecordRun, runsOf } from "../../src/pass/coverage.ts";
import { type Located, locateOnOrbit, locateOnTrack, type StateSource } from "../../src/pass/locate.ts";
import { factsOf, type Pass, type PassFacts } from "../../src/pass/pass.ts";
import { recordSelectionFor, selectRows, selectsPass } from "../../src/pass/selection.ts";
import { withFile } from "../../src/read/bytes/file-source.ts";
import { HeaderCache } from "../../src/read/netcdf/classic-header.ts";
import { readPass } from "../../src/read/pass/read-pass.ts";
import { hasComponents } from "../../src/write/columns.ts";
import { FORMATS, type OutputChunks, type OutputFormat } from "../../src/write/formats.ts";
import type { RunSettings } from "../options.ts";
import { type OrbitMatch, OrbitMatcher } from "./match-orbit.ts";
import type { OutlinedOrbits } from "./orbit-index.ts";
import type { Stopwatch } from "./stopwatch.ts";

/** What the stages need besides a file. Each thread prepares these once. */
export class StageTools {
  readonly headerCache = new HeaderCache();
  readonly field: Geopotential;
  readonly orbits: OrbitMatcher;

  constructor(
    readonly settings: RunSettings,
    orbits: OutlinedOrbits,
  ) {
    this.field = new Geopotential(settings.gravity);
    this.orbits = new OrbitMatcher(orbits, settings);
  }
}

/** A pass that has been read. `match` is undefined if the run does not select the pass. */
export interface OpenedPass {
  readonly pass: Pass;
  readonly facts: PassFacts;
  readonly match: OrbitMatch | undefined;
}

/** What the stages make of a pass. */
export interface ProcessedPass {
  readonly stateSource: StateSource;
  /** The times that the selected 1 Hz records cover. */
  readonly runs: readonly RecordRun[];
  readonly correctionVariable: string | undefined;
  readonly statistics: PassStatistics;
  /** The sums that the fits of the pass's cycle and mission need. */
  readonly blocks: readonly Block[];
  /** What the user should know of this pass. */
  readonly notes: readonly string[];
  /** The bytes of the output file. */
  readonly content: OutputChunks;
  readonly hasComponents: boolean;
  /** The number of rows of the output, if they are 20 or 40 Hz records. */
  readonly highRateRows: number | undefined;
}

/** Takes one file through the stages. Once it is read, `decide` gives the format to write, or ends the work with undefined. */
export async function processPass<Decision extends { readonly formatToWrite: OutputFormat | undefined }>(
  path: string,
  { settings, headerCache, field, orbits }: StageTools,
  stopwatch: Stopwatch,
  decide: (opened: OpenedPass) => Decision,
): Promise<{ decision: Decision; processed?: ProcessedPass }> {
  const { tables, selection, format, rate, gravity } = settings;
  const highRate = rate === "high" && format !== "none";
  const reading = { surface: selection.surfaces !== undefined, highRate, headerCache };
  const pass = await withFile(path, (source) => readPass(source, tables, reading));
  const facts = factsOf(pass, tables.leaps);
  stopwatch.lap("read");

  const match = selectsPass(selection, facts.identity, facts.span) ? await orbits.match(pass, facts.span) : undefined;
  const decision = decide({ pass, facts, match });
  if (!match || !decision.formatToWrite) return { decision };
  const locate = (records: Pass): Located =>
    match.found ? locateOnOrbit(records, match.found.trajectory) : locateOnTrack(records);
  const located = locate(pass);
  stopwatch.lap("locate");

  const { dopplerSlopeMs, slopeIsFromChirp } = tables.missions[pass.identity.mission];
  const nominal = nominalElements(tables, pass.identity.mission);
  const compute = (records: Pass, states: Located): PassTable => {
    // The terms come from the whole pass, so that a selection changes no value.
    const whole = comparePass(records, states, field, { nominal, dopplerSlopeMs });
    const rows = selectRows(recordSelectionFor(selection, facts.span), records);
    return rows ? keepRows(whole, rows) : whole;
  };
  const table = compute(pass, located);
  const highRateTable = pass.highRate && compute(pass.highRate, locate(pass.highRate));
  stopwatch.lap("compute");

  // The fit and the verdict always use the 1 Hz records.
  const chirpSlopeMs = slopeIsFromChirp ? dopplerSlopeMs : undefined;
  const { statistics, blocks, notes: fitNotes } = summarizePass(pass, located, table, { chirpSlopeMs });
  const notes = [...pass.notes, ...(table.notes ?? []), ...fitNotes, ...explainEmptyCells(pass, statistics, settings)];
  stopwatch.lap("compare");

  const written = highRateTable ?? table;
  const context = { leaps: tables.leaps, gravity, orbitFiles: match.found?.orbit.files };
  const content = await FORMATS[decision.formatToWrite].write(written, context);
  const output = { content, hasComponents: hasComponents(written), highRateRows: highRateTable?.taiS.length };
  const about = { stateSource: located.source, runs: runsOf(table.taiS), correctionVariable: pass.correctionVariable };
  return { decision, processed: { ...about, statistics, blocks, notes, ...output } };
}

function* explainEmptyCells(pass: Pass, statistics: PassStatistics, { selection }: RunSettings): Generator<string> {
  if (selection.surfaces && !pass.surface) yield "the file gives no surface type, so --surface selects none of it";
  if (statistics.records > 0 && statistics.recordsWithState === 0 && !pass.timesAreRounded)
    yield "no record has a velocity, so the clock terms are empty; a precise orbit would give them";
}
