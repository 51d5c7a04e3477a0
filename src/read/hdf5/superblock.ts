import { cutOff } from "../../errors.ts";
import type { ByteSource } from "../bytes/byte-source.ts";
import { Cursor, demand } from "./cursor.ts";

export type Superblock = { readonly rootAddress: number };
const LONGEST_BYTES = 100;

/** Reads the start of an HDF5 file after any user block (section II.A), and checks that the file is as long as it says. */
export function readSuperblock(source: ByteSource): Superblock {
  if (source.size < LONGEST_BYTES) throw cutOff(source.name, `it has only ${source.size} bytes`);
  const block = Cursor.over(source, 0, LONGEST_BYTES).skip(8);
  const version = block.uint(1);
  const isOld = version < 2;
  demand(version <= 3 && block.skip(isOld ? 4 : 0).uint(2) === 0x0808);
  // Only the file's end is counted from before the user block, whose length is the base address.
  const baseAddress = block.skip(isOld ? 9 + 4 * version : 1).uint(8);
  const promisedBytes = block.skip(8).uint(8) - baseAddress;
  const rootAddress = block.skip(isOld ? 16 : 0).uint(8);
  if (!isOld) block.checksum();
  if (promisedBytes > source.size)
    throw cutOff(source.name, `it has ${source.size} bytes of the ${promisedBytes} that its header promises`);
  return { rootAddress };
}
