import type { Tables } from "../../src/config/tables.ts";
import { DAY_S } from "../../src/constants.ts";
import { UsageError } from "../../src/errors.ts";
import type { Selection } from "../../src/pass/selection.ts";
import { parseDateText } from "../../src/time/date-text.ts";
import { toTai } from "../../src/time/scales.ts";
import type { RunOptions } from "../options.ts";
import type { Invocation } from "./invocation.ts";
import type { JobFlags, SelectionFlags } from "./option-groups.ts";

function selectionOf(flags: SelectionFlags, tables: Tables): Selection {
  const [from, to] = [flags.from, flags.to].map((text) =>
    text === undefined ? undefined : parseDateText(text, "dmy"),
  );
  const fromTaiS = from && toTai(tables.leaps, "utc", from.minuteS, from.second);
  const toTaiS =
    to &&
    (to.hasClock
      ? toTai(tables.leaps, "utc", to.minuteS, to.second)
      : toTai(tables.leaps, "utc", to.minuteS + DAY_S) - 1e-6);
  if (fromTaiS !== undefined && toTaiS !== undefined && fromTaiS > toTaiS)
    throw new UsageError(`--from ${flags.from} is after --to ${flags.to}. Swap them.`);
  return {
    missions: flags.mission,
    cycles: flags.cycle,
    passes: flags.pass,
    fromTaiS,
    toTaiS,
    latDeg: flags.lat,
    lonDeg: flags.lon,
    surfaces: flags.surface,
  };
}

export function runOptionsOf({ args, flags, tables, gravity, orbitHints }: Invocation<JobFlags>): RunOptions {
  const { out, format, requireOrbit, force, sync, jobs } = flags;
  if (out === undefined) throw new UsageError("no output folder is given. Add --out DIR.");
  return {
    inputs: args,
    out,
    format,
    requireOrbit,
    force,
    sync,
    jobs,
    tables,
    gravity,
    orbitHints,
    selection: selectionOf(flags, tables),
  };
}
