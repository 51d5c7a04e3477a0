/** Opens a pass file with the reader that suits its NetCDF format. */
import { InputError } from "../../errors.ts";
import { LIMITS, overLimit } from "../../limits.ts";
import type { ByteSource } from "../bytes/byte-source.ts";
import { withHdf5 } from "../hdf5/open-hdf5.ts";
import { openClassic } from "../netcdf/classic.ts";
import type { HeaderCache } from "../netcdf/classic-header.ts";
import type { Dataset } from "../netcdf/dataset.ts";
import { netcdfFormatOf } from "../netcdf/netcdf-signature.ts";
import { sniff } from "../sniff.ts";
import { endsInZeros } from "./zero-runs.ts";

/** Sound files may end in some zero bytes too, so these explain only an error that reports damage or lost attributes. */
const SOME_ZERO_BYTES = 64;
const MANY_ZERO_BYTES = 1 << 20;

/** Opens a NetCDF file of any format, and calls `use` with it. The dataset must not be kept after `use` returns. */
export async function withDataset<Result>(
  source: ByteSource,
  use: (dataset: Dataset) => Result,
  cache?: HeaderCache,
): Promise<Result> {
  const format = netcdfFormatOf((at, length) => source.read(at, length));
  if (!format) throw refusalOf(source) ?? new InputError(source.name, "this is not a NetCDF file.");
  if (source.size > LIMITS.netcdfBytes)
    throw overLimit(source.name, `the file has ${source.size} bytes`, LIMITS.netcdfBytes);
  try {
    return format === "netcdf-classic" ? use(openClassic(source, cache)) : await withHdf5(source, use);
  } catch (error) {
    throw error instanceof InputError ? (refusalOf(source) ?? explainedByZeros(source, error)) : error;
  }
}

/** Says what the file really is, if it is something known that is not a pass. */
function refusalOf(source: ByteSource): InputError | undefined {
  const content = sniff(source);
  if (content.kind === "orbit") return new InputError(source.name, "this is an orbit, not a NetCDF pass.");
  return content.kind === "other" ? content.error : undefined;
}

/** Names an interrupted download as the cause of an error, if the file ends in zero bytes. */
function explainedByZeros(source: ByteSource, error: InputError): InputError {
  const bytes = /damaged|no mission_name/.test(error.problem)
    ? SOME_ZERO_BYTES
    : Math.min(source.size >> 1, MANY_ZERO_BYTES);
  if (!endsInZeros(source, bytes)) return error;
  const cause = "It ends in zero bytes, so it may be incomplete, as after an interrupted download.";
  return new InputError(error.file, `${error.problem} ${cause}`);
}
