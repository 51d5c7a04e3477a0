import type { ByteSource } from "../bytes/byte-source.ts";
import type { Dataset, Variable } from "../netcdf/dataset.ts";
import { hdf5Start } from "../netcdf/netcdf-signature.ts";
import { NotDirectlyReadable } from "./cursor.ts";
import { openDirectly } from "./direct-dataset.ts";
import { readSuperblock } from "./superblock.ts";

/** Opens a NetCDF-4 file and calls `use`. If the direct reader gives up, `use` is called again, so it must have no side effect. */
export async function withHdf5<Result>(source: ByteSource, use: (dataset: Dataset) => Result): Promise<Result> {
  try {
    const content = withoutUserBlock(source);
    return use(asNetcdf(openDirectly(content, readSuperblock(content))));
  } catch (error) {
    if (!(error instanceof NotDirectlyReadable)) throw error;
  }
  const { withLibraryDataset } = await import("./library-dataset.ts");
  return withLibraryDataset(source, (dataset) => use(asNetcdf(dataset)));
}

/** HDF5 counts its addresses from the superblock, whatever comes before it. */
function withoutUserBlock(source: ByteSource): ByteSource {
  const start = hdf5Start((offset, length) => source.read(offset, length));
  if (!start) return source;
  return { name: source.name, size: source.size - start, read: (at, length) => source.read(start + at, length) };
}

/**
 * NetCDF-4 stores a dimension that has no variable as an empty dataset of floats. A variable that shares the name
 * without being the dimension's coordinate is stored under a prefix.
 */
function asNetcdf(dataset: Dataset): Dataset {
  const isBareDimension = (variable: Variable): boolean =>
    variable.type === "float32" && /^This is a netCDF dimension but not/.test(String(variable.attribute("NAME")));
  return {
    ...dataset,
    variable(path) {
      const variable = dataset.variable(path);
      if (!variable || !isBareDimension(variable)) return variable;
      const namesake = dataset.variable(path.replace(/[^/]+$/, "_nc4_non_coord_$&"));
      return namesake && { ...namesake, path };
    },
  };
}
