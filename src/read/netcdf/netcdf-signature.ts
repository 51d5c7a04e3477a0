/** Recognises NetCDF files by their first bytes. */
import { startsWith } from "../bytes/byte-source.ts";

export type NetcdfFormat = "netcdf-classic" | "netcdf-4";
/** Reads part of a file's unpacked content. At the file's end it returns fewer bytes than asked for. */
type BytesAt = (offset: number, length: number) => Uint8Array;

const HDF5_MAGIC = [0x89, 0x48, 0x44, 0x46, 0x0d, 0x0a, 0x1a, 0x0a];
const SMALLEST_USER_BLOCK_BYTES = 512;
/** A tar or zip archive may hold an HDF5 file just where a user block would end, and a MAT-file always does. */
const OTHER_FORMATS = [
  [257, "ustar"],
  [0, "PK\x03\x04"],
  [0, "MATLAB"],
] as const;

export function netcdfFormatOf(bytesAt: BytesAt): NetcdfFormat | undefined {
  const head = bytesAt(0, HDF5_MAGIC.length);
  if (startsWith(head, [0x43, 0x44, 0x46]) && [1, 2, 5].includes(head[3])) return "netcdf-classic";
  return startsWith(head, HDF5_MAGIC) || hdf5Start(bytesAt) !== undefined ? "netcdf-4" : undefined;
}

/** Finds the HDF5 superblock, which lies at byte 0, or after a user block of 512, 1024, 2048… bytes. */
export function hdf5Start(bytesAt: BytesAt): number | undefined {
  for (let offset = 0; ; offset = 2 * offset || SMALLEST_USER_BLOCK_BYTES) {
    const bytes = bytesAt(offset, HDF5_MAGIC.length);
    if (bytes.length < HDF5_MAGIC.length) return undefined;
    if (startsWith(bytes, HDF5_MAGIC)) return offset > 0 && isOtherFormat(bytesAt) ? undefined : offset;
  }
}

function isOtherFormat(bytesAt: BytesAt): boolean {
  return OTHER_FORMATS.some(([offset, mark]) => String.fromCharCode(...bytesAt(offset, mark.length)) === mark);
}
