import type { ByteSource } from "../bytes/byte-source.ts";
import type { Dataset } from "../netcdf/dataset.ts";
import { NotDirectlyReadable } from "./cursor.ts";
import { openDirectly } from "./direct-dataset.ts";
import { readSuperblock } from "./superblock.ts";

/** Lends a NetCDF-4 file. `use` may be called twice, so it must have no side effect. */
export async function withHdf5<Result>(source: ByteSource, use: (dataset: Dataset) => Result): Promise<Result> {
  try {
    return use(openDirectly(source, readSuperblock(source)));
  } catch (error) {
    if (!(error instanceof NotDirectlyReadable)) throw error;
  }
  const { withLibraryDataset } = await import("./library-dataset.ts");
  return withLibraryDataset(source, use);
}
