/** How the text of each orbit format begins. */

export type OrbitFormat = "sp3" | "vor" | "earth-explorer" | "oem" | "swot-vor" | "state-csv" | "state-json";

const READ: readonly (readonly [RegExp, OrbitFormat])[] = [
  [/^#[a-d ][PV ]\d{4}.*[\r\n]+##|^#[a-d][PV]\d{4}/, "sp3"],
  [/^PRODUCT="\w{3}_[VPM]OR_/, "vor"],
  [/^<[\s\S]*<(\w+:)?List_of_OSVs\b/, "earth-explorer"],
  [/^(COMMENT[\s\S]*[\r\n] *)?CCSDS_OEM_VERS\s*=/, "oem"],
];

const EXPORT = "Export it as SP3, as OEM text or as a table of state vectors.";
const TOO_COARSE = "It is too coarse for altimetry; give a precise orbit.";

const UNREAD: readonly (readonly [RegExp, name: string, advice: string])[] = [
  [/^<[\s\S]*<(\w+:)?oem[\s>]/, "a CCSDS OEM in XML", "Export it as OEM text (KVN)."],
  [/^CCSDS_OPM_VERS|^<[\s\S]*<(\w+:)?opm[\s>]/, "a CCSDS OPM, a single state", "Give an ephemeris, such as an OEM."],
  [/^CCSDS_OCM_VERS|^<[\s\S]*<(\w+:)?ocm[\s>]/, "a CCSDS OCM", EXPORT],
  [/^CCSDS_OMM_VERS|^<[\s\S]*<(\w+:)?omm[\s>]/, "a CCSDS OMM, a set of mean elements", TOO_COARSE],
  [/^(.{0,80}[\r\n]+)?1 [\dA-Z ]\d{4}[UCS ] .{50,}[\r\n]+2 [\dA-Z ]\d{4} /, "a two-line element set (TLE)", TOO_COARSE],
  [/^H1 +CPF /i, "an ILRS prediction (CPF)", EXPORT],
  [/^stk\.v\.[\s\S]*BEGIN\s+Ephemeris/i, "an STK ephemeris", EXPORT],
  [/^DAF\/SPK/, "a SPICE kernel (SPK)", EXPORT],
  [/^\d\.\d* +[NG][: ]?.{0,12}NAV.*RINEX VERSION/, "a RINEX navigation file", "Give a precise orbit in SP3."],
];

/** `text` is the start of a file, without leading blanks. */
export function orbitFormatOf(text: string): OrbitFormat | undefined {
  return READ.find(([signature]) => signature.test(text))?.[1];
}

/** What to tell the user, if the text is an orbit in a format that altirel does not read. */
export function unreadOrbitFormat(text: string): string | undefined {
  const [, name, advice] = UNREAD.find(([signature]) => signature.test(text)) ?? [];
  return name && `this is ${name}, which altirel does not read. ${advice}`;
}
