import { startsWith } from "../bytes/byte-source.ts";

export type NetcdfFormat = "netcdf-classic" | "netcdf-4";

const HDF5_MAGIC = [0x89, 0x48, 0x44, 0x46, 0x0d, 0x0a, 0x1a, 0x0a];

/** The container that a file is, if it is NetCDF. `bytesAt` gives its content, unpacked. */
export function netcdfFormatOf(bytesAt: (offset: number, length: number) => Uint8Array): NetcdfFormat | undefined {
  const head = bytesAt(0, HDF5_MAGIC.length);
  if (startsWith(head, [0x43, 0x44, 0x46]) && [1, 2, 5].includes(head[3])) return "netcdf-classic";
  return startsWith(head, HDF5_MAGIC) ? "netcdf-4" : undefined;
}
