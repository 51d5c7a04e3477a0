/** Tells an orbit in NetCDF from a pass. Every new pass is asked, so this reads a few kilobytes and opens nothing. */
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

/** `unpacked` is the start of the content, if the source is compressed. */
export function hasOrbitVariables(source: ByteSource, format: NetcdfFormat, unpacked: Uint8Array | undefined): boolean {
  if (PRODUCT_NAME.test(basename(source.name))) return true;
  const links = format === "netcdf-4" && !unpacked ? rootLinks(source) : undefined;
  const has = links ? (name: string) => links.includes(name) : namesIn(unpacked ?? source.read(0, HEAD_BYTES));
  return has("position") && has("velocity") && !has("lat") && !has("latitude");
}

/** A group of up to eight members, as an orbit is, names them in its own header. Undefined if that cannot be read. */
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

/** Both containers put a name's length before it; the oldest HDF5 groups keep it between NULs. */
function namesIn(head: Uint8Array): (name: string) => boolean {
  const bytes = bufferOf(head);
  return (name) => {
    for (let at = bytes.indexOf(name); at > 0; at = bytes.indexOf(name, at + 1)) {
      if (bytes[at - 1] === name.length || (bytes[at - 1] === 0 && bytes[at + name.length] === 0)) return true;
    }
    return false;
  };
}
