/** The five stages of one pass: read, locate, compute, compare and write. Nothing here knows of a results folder. */
import type { Block } from "../../src/compare/budget/blocks.ts";
import { budgetFinding } from "../../src/compare/budget/budget.ts";
import { budgetSums } from "../../src/compare/budget/pass-sums.ts";
import { type PassStatistics, passStatistics } from "../../src/compare/pass-statistics.ts";
import { comparePass, keepRows, type PassTable } from "../../src/compare/pass-table.ts";
import { nominalElements } from "../../src/config/tables.ts";
import { Geopotential } from "../../src/orbit/geopotential.ts";
import { locateOnOrbit, locateOnTrack } from "../../src/pass/locate.ts";
import { factsOf, type Pass, type PassFacts } from "../../src/pass/pass.ts";
import { recordSelectionFor, selectRows, selectsPass } from "../../src/pass/selection.ts";
import { withFile } from "../../src/read/bytes/file-source.ts";
import { HeaderCache } from "../../src/read/netcdf/classic-header.ts";
import { readPass } from "../../src/read/pass/read-pass.ts";
import { FORMATS, type OutputChunks } from "../../src/write/formats.ts";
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
  readonly table: PassTable;
  readonly statistics: PassStatistics;
  /** The sums that the fits of the pass's cycle and mission need. */
  readonly blocks: readonly Block[];
  /** What the user should know of this pass. */
  readonly notes: readonly string[];
  /** The bytes of the output file. */
  readonly content: OutputChunks;
}

/** Takes one file through the stages. Once the file is read, `decide` says whether the other stages are needed. */
export async function processPass<Decision extends { readonly isNeeded: boolean }>(
  path: string,
  { settings, headerCache, field, orbits }: StageTools,
  stopwatch: Stopwatch,
  decide: (opened: OpenedPass) => Decision,
): Promise<{ decision: Decision; processed?: ProcessedPass }> {
  const { tables, selection, format, gravity } = settings;
  const reading = { surface: selection.surfaces !== undefined, headerCache };
  const pass = await withFile(path, (source) => readPass(source, tables, reading));
  const facts = factsOf(pass, tables.leaps);
  stopwatch.lap("read");

  const match = selectsPass(selection, facts.identity, facts.span) ? await orbits.match(pass, facts.span) : undefined;
  const decision = decide({ pass, facts, match });
  if (!match || !decision.isNeeded) return { decision };
  const located = match.found ? locateOnOrbit(pass, match.found.trajectory) : locateOnTrack(pass);
  stopwatch.lap("locate");

  const { dopplerSlopeMs, slopeIsFromChirp } = tables.missions[pass.identity.mission];
  const nominal = nominalElements(tables, pass.identity.mission);
  const whole = comparePass(pass, located, field, { nominal, dopplerSlopeMs });
  stopwatch.lap("compute");

  const rows = selectRows(recordSelectionFor(selection, facts.span), pass);
  const table = rows ? keepRows(whole, rows) : whole;
  const sums = budgetSums(pass, table);
  const finding = budgetFinding([sums], { chirpSlopeMs: slopeIsFromChirp ? dopplerSlopeMs : undefined });
  const statistics = passStatistics(table, finding);
  const notes = [...pass.notes, ...(table.notes ?? []), ...explainEmptyCells(pass, statistics, settings)];
  stopwatch.lap("compare");

  const orbitFiles = match.found?.orbit.files;
  const content = await FORMATS[format].write(table, { leaps: tables.leaps, gravity, orbitFiles });
  return { decision, processed: { table, statistics, blocks: sums.blocks, notes, content } };
}

function* explainEmptyCells(pass: Pass, statistics: PassStatistics, { selection }: RunSettings): Generator<string> {
  if (selection.surfaces && !pass.surface) yield "the file gives no surface type, so --surface selects none of it";
  if (statistics.records > 0 && statistics.recordsWithState === 0 && !pass.timesAreRounded)
    yield "no record has a velocity, so the clock terms are empty; a precise orbit would give them";
}
