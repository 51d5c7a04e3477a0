import { InputError } from "../../errors.ts";
import { canInterpolate } from "../../orbit/arcs.ts";
import { type ByteSource, readWhole } from "../bytes/byte-source.ts";
import { decodeText } from "../bytes/text.ts";
import { sniff } from "../sniff.ts";
import type { OrbitFile, OrbitReadOptions } from "./orbit-file.ts";
import type { OrbitFormat } from "./signatures.ts";
import { parseSp3 } from "./sp3.ts";

type Reader = (source: ByteSource, options: OrbitReadOptions) => Promise<OrbitFile>;

const textOf = (source: ByteSource): string => decodeText(readWhole(source));

/** The rarer formats, and the libraries behind them, load when first met. */
const READERS: Record<OrbitFormat, Reader> = {
  sp3: async (source, options) => parseSp3(source.name, textOf(source), options),
  vor: async (source, options) => (await import("./vor.ts")).parseVor(source.name, textOf(source), options),
  "earth-explorer": async (source, options) => (await import("./earth-explorer.ts")).readEarthExplorer(source, options),
  oem: async (source, options) => (await import("./oem.ts")).readOem(source, options),
  "swot-vor": async (source, options) => (await import("./swot-vor.ts")).readSwotVor(source, options),
  "state-csv": async (source, options) =>
    (await import("../state-table/read-table.ts")).readStateTable(source, "state-csv", options),
  "state-json": async (source, options) =>
    (await import("../state-table/read-table.ts")).readStateTable(source, "state-json", options),
};

/** Reads an orbit of any format, told by its content. */
export async function readOrbit(source: ByteSource, options: OrbitReadOptions): Promise<OrbitFile> {
  const content = sniff(source);
  if (content.kind === "other") throw content.error;
  if (content.kind === "pass")
    throw new InputError(
      source.name,
      "this NetCDF file has no position and velocity, so it is not an orbit. Give passes to `altirel run`.",
    );
  const orbit = await READERS[content.format](source, options);
  if (orbit.satellites.some(({ arcs }) => arcs.some(canInterpolate))) return orbit;
  const note = "its states are too few or too far apart to interpolate, so they serve at their own epochs alone";
  return { ...orbit, notes: [...orbit.notes, note] };
}
