/** Tells altirel's own outputs from inputs, which may lie in the same folder. */
import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { withStoredFile } from "../../src/read/bytes/file-source.ts";
import { bufferOf } from "../../src/read/bytes/text.ts";
import { STATE_FOLDER, TOP_FILES } from "../folder-layout.ts";

const TOP_NAMES: readonly string[] = Object.values(TOP_FILES);
/** A NetCDF output names its maker within this many bytes. */
const HEAD_BYTES = 1024;

export class OwnFiles {
  readonly #isOutputFolder = new Map<string, boolean>();

  /** Going by the path alone: a summary, or a CSV in a cycle's folder. */
  surelyHas(path: string): boolean {
    if (TOP_NAMES.includes(basename(path))) return this.#isOutput(dirname(path));
    return path.endsWith(".csv") && this.#isInCycleFolder(path);
  }

  /** Whether a NetCDF file in a cycle's folder is an output, and not a pass that its user keeps there. */
  async hasNetcdf(path: string): Promise<boolean> {
    if (!path.endsWith(".nc") || !this.#isInCycleFolder(path)) return false;
    return withStoredFile(path, (source) => bufferOf(source.read(0, HEAD_BYTES)).includes("altirel run")).catch(
      () => false,
    );
  }

  #isInCycleFolder(path: string): boolean {
    const folder = dirname(path);
    return /^c(\d{3,}|none)$/.test(basename(folder)) && this.#isOutput(dirname(dirname(folder)));
  }

  #isOutput(folder: string): boolean {
    const known = this.#isOutputFolder.get(folder) ?? existsSync(join(folder, STATE_FOLDER));
    this.#isOutputFolder.set(folder, known);
    return known;
  }
}
