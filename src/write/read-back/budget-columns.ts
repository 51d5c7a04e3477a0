/** Reads from a pass's output the columns that the budget needs, for a result whose receipt has no sums. */
import type { BudgetColumns } from "../../compare/budget/blocks.ts";
import { InputError } from "../../errors.ts";
import { type ByteSource, readWhole } from "../../read/bytes/byte-source.ts";
import { decodeText } from "../../read/bytes/text.ts";
import { openClassic } from "../../read/netcdf/classic.ts";
import { unpack } from "../../read/netcdf/packing.ts";
import { parseDateText } from "../../time/date-text.ts";
import type { LeapTable } from "../../time/leap-seconds.ts";
import { toTai } from "../../time/scales.ts";

const TIME_CHARACTERS = 27;

interface Output {
  readonly times: readonly string[];
  readonly flags: Uint8Array;
  column(name: string): Float64Array | undefined;
}

export function readBudgetColumns(source: ByteSource, leaps: LeapTable): { columns: BudgetColumns; flags: Uint8Array } {
  const { times, flags, column } = source.name.endsWith(".nc") ? openNetcdf(source) : openCsv(source);
  const taiS = Float64Array.from(times, (text) => {
    const reading = parseDateText(text, "dmy");
    return reading ? toTai(leaps, "utc", reading.minuteS, reading.second) : Number.NaN;
  });
  const [altM, altRateMS, clockLengthM, netCorrM] = ["alt_m", "alt_rate_m_s", "clock_length_m", "net_corr_m"].map(
    column,
  );
  if (!altM || !altRateMS || !clockLengthM || !netCorrM || taiS.some(Number.isNaN))
    throw new InputError(source.name, "it is not as altirel wrote it. Run again with its input to restore it.");
  return { columns: { taiS, altM, altRateMS, clockLengthM, netCorrM, waveHeightM: undefined }, flags };
}

function openCsv(source: ByteSource): Output {
  // No cell of a pass's CSV is quoted.
  const [names, ...rows] = decodeText(readWhole(source))
    .trimEnd()
    .split("\n")
    .map((line) => line.split(","));
  const flagsAt = names.indexOf("flags");
  return {
    times: rows.map(([time]) => time),
    flags: Uint8Array.from(rows, (cells) => (cells[flagsAt] ? 1 : 0)),
    column(name) {
      const at = names.indexOf(name);
      return at < 0 ? undefined : Float64Array.from(rows, (cells) => Number.parseFloat(cells[at]));
    },
  };
}

function openNetcdf(source: ByteSource): Output {
  const dataset = openClassic(source);
  const text = decodeText(Uint8Array.from(dataset.variable("time_utc")?.read() ?? []));
  const flags = Uint8Array.from(dataset.variable("flags")?.read() ?? []);
  return {
    times: Array.from(flags, (_, row) => text.slice(row * TIME_CHARACTERS, (row + 1) * TIME_CHARACTERS)),
    flags,
    column(name) {
      const variable = dataset.variable(name);
      return variable && unpack(source.name, variable);
    },
  };
}
