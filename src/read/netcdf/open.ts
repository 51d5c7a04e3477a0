import { InputError } from "../../errors.ts";
import { LIMITS, overLimit } from "../../limits.ts";
import type { ByteSource } from "../bytes/byte-source.ts";
import { withHdf5 } from "../hdf5/open.ts";
import { sniff } from "../sniff.ts";
import { openClassic } from "./classic.ts";
import type { Dataset } from "./dataset.ts";

/** Lends a NetCDF file of any container. The dataset must not be kept after `use` returns. */
export async function withDataset<Result>(source: ByteSource, use: (dataset: Dataset) => Result): Promise<Result> {
  const content = sniff(source);
  if (content.kind === "other") throw content.error;
  if (content.kind === "orbit") throw new InputError(source.name, "this is an orbit, not a NetCDF pass.");
  if (source.size > LIMITS.netcdfBytes)
    throw overLimit(source.name, `the file has ${source.size} bytes`, LIMITS.netcdfBytes);
  return content.format === "netcdf-classic" ? use(openClassic(source)) : withHdf5(source, use);
}
