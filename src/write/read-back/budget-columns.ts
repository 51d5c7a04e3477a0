/** Reads the columns that the fit needs from an output of release 1.0, whose receipts have no sums. */
import type { BudgetColumns } from "../../compare/budget/blocks.ts";
import type { ByteSource } from "../../read/bytes/byte-source.ts";
import type { LeapTable } from "../../time/leap-seconds.ts";
import { toTai } from "../../time/scales.ts";
import { FORMATS, formatOfOutput } from "../formats.ts";
import { changedOutput } from "../output.ts";

const NEEDED = ["alt_m", "alt_rate_m_s", "clock_length_m", "net_corr_m"];

export function readBudgetColumns(source: ByteSource, leaps: LeapTable): { columns: BudgetColumns; flags: Uint8Array } {
  // Release 1.0 wrote only these two formats.
  const { read } = formatOfOutput(source.name) === "netcdf" ? FORMATS.netcdf : FORMATS.csv;
  const { times, isFlagged, column } = read(source, (records) => [...Array(records).keys()]);
  const taiS = Float64Array.from(times, ({ minuteS, second }) => toTai(leaps, "utc", minuteS, second));
  const [altM, altRateMS, clockLengthM, netCorrM] = NEEDED.map(column);
  if (!altM || !altRateMS || !clockLengthM || !netCorrM) throw changedOutput(source);
  const columns = { taiS, altM, altRateMS, clockLengthM, netCorrM, waveHeightM: undefined };
  return { columns, flags: Uint8Array.from(isFlagged, Number) };
}
