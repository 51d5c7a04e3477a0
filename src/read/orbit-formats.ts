/**
 * The table of orbit formats. To add a format, write its reader, add its name to `OrbitFormat` in orbit/orbit-file.ts,
 * and give it an entry here. Nothing else in altirel names a format.
 */
import type { ByteSource } from "./bytes/byte-source.ts";
import { JSON_START } from "./bytes/text.ts";
import type { OrbitContents, OrbitFormat, OrbitReadOptions } from "./orbit/orbit-file.ts";
import { readSp3 } from "./orbit/sp3.ts";
import { isSwotOrbit } from "./orbit/swot-signature.ts";
import { hasStateHeader, jsonNamesPositions } from "./state-table/column-names.ts";

type OrbitReader = (source: ByteSource, options: OrbitReadOptions) => OrbitContents | Promise<OrbitContents>;

interface OrbitFormatEntry {
  /** The format's name for users. */
  readonly title: string;
  /** Matches the names that only this format's files have. Such a file fails if it cannot be read, and is not skipped. */
  readonly fileName?: RegExp;
  /** Recognises a text format by the start of a file, without leading blanks. `more` reads further into the file. */
  readonly matchesText?: (start: string, more: () => string) => boolean;
  /** Recognises a format that is stored as NetCDF. */
  readonly matchesNetcdf?: typeof isSwotOrbit;
  /** Loads the reader. The rarer formats, and the libraries that they need, are loaded only when such a file is met. */
  readonly reader: () => Promise<OrbitReader>;
}

/** A file has the first format that matches it. */
export const ORBIT_FORMATS: Readonly<Record<OrbitFormat, OrbitFormatEntry>> = {
  sp3: {
    title: "SP3",
    fileName: /\.sp3$/i,
    matchesText: (start) => /^#[a-d ][PV ]\d{4}.*[\r\n]+##|^#[a-d][PV]\d{4}/.test(start),
    reader: async () => readSp3,
  },
  vor: {
    title: "CNES VOR",
    fileName: /^\w{3}_[VPM]OR_\w+$/i,
    matchesText: (start) => /^PRODUCT="\w{3}_[VPM]OR_/.test(start),
    reader: async () => (await import("./orbit/vor.ts")).readVor,
  },
  "earth-explorer": {
    title: "Earth Explorer XML",
    fileName: /\.e[eo]f$/i,
    matchesText: (start) => /^<[\s\S]*<(\w+:)?List_of_OSVs\b/.test(start),
    reader: async () => (await import("./orbit/earth-explorer.ts")).readEarthExplorer,
  },
  oem: {
    title: "CCSDS OEM",
    fileName: /\.oem$/i,
    matchesText: (start) => /^(COMMENT[\s\S]*[\r\n] *)?CCSDS_OEM_VERS\s*=/.test(start),
    reader: async () => (await import("./orbit/oem.ts")).readOem,
  },
  "swot-vor": {
    title: "SWOT orbit in NetCDF",
    matchesNetcdf: isSwotOrbit,
    reader: async () => (await import("./orbit/swot-vor.ts")).readSwotVor,
  },
  "state-csv": {
    title: "CSV state vectors",
    matchesText: (start) => !JSON_START.test(start) && hasStateHeader(start),
    reader: async () => (await import("./state-table/read-table.ts")).readStateTable,
  },
  "state-json": {
    title: "JSON state vectors",
    // JSON that is stored by columns may not name its third coordinate until far into the file.
    matchesText: (start, more) => JSON_START.test(start) && (jsonNamesPositions(start) || jsonNamesPositions(more())),
    reader: async () => (await import("./state-table/read-table.ts")).readStateTable,
  },
};

/** Returns the first format whose entry passes a test. */
export function findOrbitFormat(test: (entry: OrbitFormatEntry) => boolean | undefined): OrbitFormat | undefined {
  return (Object.keys(ORBIT_FORMATS) as OrbitFormat[]).find((format) => test(ORBIT_FORMATS[format]));
}

const EXPORT = "Export it as SP3, as OEM text or as a table of state vectors.";
const TOO_COARSE = "It is too coarse for altimetry. Give a precise orbit.";

/** The orbit formats that altirel recognises but does not read. */
export const UNREAD_FORMATS: readonly (readonly [start: RegExp, name: string, advice: string])[] = [
  [/^<[\s\S]*<(\w+:)?oem[\s>]/, "a CCSDS OEM in XML", "Export it as OEM text (KVN)."],
  [/^CCSDS_OPM_VERS|^<[\s\S]*<(\w+:)?opm[\s>]/, "a CCSDS OPM, a single state", "Give an ephemeris, such as an OEM."],
  [/^CCSDS_OCM_VERS|^<[\s\S]*<(\w+:)?ocm[\s>]/, "a CCSDS OCM", EXPORT],
  [/^CCSDS_OMM_VERS|^<[\s\S]*<(\w+:)?omm[\s>]/, "a CCSDS OMM, a set of mean elements", TOO_COARSE],
  [/^H1 +CPF /i, "an ILRS prediction (CPF)", EXPORT],
  [/^stk\.v\.[\s\S]*BEGIN\s+Ephemeris/i, "an STK ephemeris", EXPORT],
  [/^DAF\/SPK/, "a SPICE kernel (SPK)", EXPORT],
];
