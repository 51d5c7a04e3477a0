/** Tells an orbit in NetCDF from a pass. Every new pass goes through this test, so it reads only a few kilobytes. */
import { basename } from "node:path";
import { InputError } from "../../errors.ts";
import type { ByteSource } from "../bytes/byte-source.ts";
import { bufferOf } from "../bytes/text.ts";
import { NotDirectlyReadable } from "../hdf5/cursor.ts";
import { linkOf } from "../hdf5/messages.ts";
import { MESSAGE, ObjectHeader } from "../hdf5/object-header.ts";
import { readSuperblock } from "../hdf5/superblock.ts";
import type { NetcdfFormat } from "../netcdf/netcdf-signature.ts";

const PRODUCT_NAME = /^SWOT_[VP]OR_/;
const HEAD_BYTES = 8192;

/** `unpacked` has the first bytes of the content, if the source is compressed. */
export function isSwotOrbit(source: ByteSource, container: NetcdfFormat, unpacked: Uint8Array | undefined): boolean {
  if (PRODUCT_NAME.test(basename(source.name))) return true;
  const links = container === "netcdf-4" && !unpacked ? rootLinks(source) : undefined;
  const head = links ? undefined : bufferOf(unpacked ?? source.read(0, HEAD_BYTES));
  const has = (name: string): boolean => (head ? holdsName(head, name) : links?.includes(name) === true);
  return has("position") && has("velocity") && !has("lat") && !has("latitude");
}

/**
 * Returns the names in an HDF5 file's root group, or undefined if they cannot be read. A group of up to eight members,
 * which is enough for an orbit, lists them in its header.
 */
function rootLinks(source: ByteSource): string[] | undefined {
  try {
    const root = new ObjectHeader(source, readSuperblock(source).rootAddress);
    return root.all(MESSAGE.link).map((message) => linkOf(message)[0]);
  } catch (error) {
    // The reader will report what is wrong with the file.
    if (error instanceof NotDirectlyReadable || error instanceof InputError) return undefined;
    throw error;
  }
}

/**
 * Whether the start of a file holds a variable's name. Classic NetCDF and HDF5 both write the length of a name before
 * it. Only the oldest HDF5 groups write it between zero bytes.
 */
function holdsName(head: Buffer, name: string): boolean {
  return head.includes(String.fromCharCode(name.length) + name) || head.includes(`\0${name}\0`);
}
