import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe } from "vitest";

/** A folder of real products: docs/validation.md lists them. */
const DATA = process.env.ALTIREL_DATA;

export const describeReal = (title, body) => describe.skipIf(!DATA)(`${title} [real files, needs ALTIREL_DATA]`, body);

/** The real files under a folder whose names contain `part`. */
export function realFiles(folder, part = "") {
  const entries = readdirSync(join(DATA, folder), { recursive: true, withFileTypes: true });
  return entries
    .filter((entry) => entry.isFile() && entry.name.includes(part))
    .map((entry) => join(entry.parentPath ?? entry.path, entry.name))
    .sort();
}

export const realFile = (folder, part) => realFiles(folder, part)[0];
