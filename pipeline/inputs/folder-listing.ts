import type { Dirent } from "node:fs";
import { readdir } from "node:fs/promises";
import { nameOfBytes, systemPath } from "../../src/read/bytes/system-path.ts";

export interface Listed {
  readonly name: string;
  readonly isLink: boolean;
  /** False for a link, whatever it leads to. */
  readonly isFile: boolean;
}

/** A folder's entries in code-unit order, whatever the encoding of their names. */
export async function listFolder(folder: string): Promise<Listed[]> {
  const entries = (await readdir(systemPath(folder), {
    withFileTypes: true,
    encoding: "buffer" as BufferEncoding,
  })) as Dirent[];
  return entries
    .map((entry) => ({
      name: nameOfBytes(entry.name as unknown as Buffer),
      isLink: entry.isSymbolicLink(),
      isFile: entry.isFile(),
    }))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}
