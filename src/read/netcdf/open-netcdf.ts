import { InputError } from "../../errors.ts";
import { LIMITS, overLimit } from "../../limits.ts";
import type { ByteSource } from "../bytes/byte-source.ts";
import { withHdf5 } from "../hdf5/open-hdf5.ts";
import { sniff } from "../sniff.ts";
import { openClassic } from "./classic.ts";
import type { Dataset } from "./dataset.ts";
import { netcdfFormatOf } from "./netcdf-signature.ts";

/** Lends a NetCDF file of any container. The dataset must not be kept after `use` returns. */
export async function withDataset<Result>(source: ByteSource, use: (dataset: Dataset) => Result): Promise<Result> {
  const format = netcdfFormatOf((at, length) => source.read(at, length));
  if (!format) throw refusalOf(source) ?? new InputError(source.name, "this is compressed twice. Unpack it once.");
  if (source.size > LIMITS.netcdfBytes)
    throw overLimit(source.name, `the file has ${source.size} bytes`, LIMITS.netcdfBytes);
  try {
    return format === "netcdf-classic" ? use(openClassic(source)) : await withHdf5(source, use);
  } catch (error) {
    throw (error instanceof InputError && refusalOf(source)) || error;
  }
}

function refusalOf(source: ByteSource): InputError | undefined {
  const content = sniff(source);
  if (content.kind === "orbit") return new InputError(source.name, "this is an orbit, not a NetCDF pass.");
  return content.kind === "other" ? content.error : undefined;
}
