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

/** Opens a NetCDF file of any format, and calls `use` with it. The dataset must not be kept after `use` returns. */
export async function withDataset<Result>(
  source: ByteSource,
  use: (dataset: Dataset) => Result,
  cache?: HeaderCache,
): Promise<Result> {
  const format = netcdfFormatOf((at, length) => source.read(at, length));
  if (!format) throw refusalOf(source) ?? new InputError(source.name, "this is compressed twice. Unpack it once.");
  if (source.size > LIMITS.netcdfBytes)
    throw overLimit(source.name, `the file has ${source.size} bytes`, LIMITS.netcdfBytes);
  try {
    return format === "netcdf-classic" ? use(openClassic(source, cache)) : await withHdf5(source, use);
  } catch (error) {
    throw (error instanceof InputError && refusalOf(source)) || error;
  }
}

/** Says what the file really is, if it is something known that is not a pass. */
function refusalOf(source: ByteSource): InputError | undefined {
  const content = sniff(source);
  if (content.kind === "orbit") return new InputError(source.name, "this is an orbit, not a NetCDF pass.");
  return content.kind === "other" ? content.error : undefined;
}
