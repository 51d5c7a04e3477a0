/** The reference frames that an orbit may be given in, and the names that files and users call them by. */
import { plainName } from "../wording.ts";

export const FRAMES = ["earth-fixed", "inertial", "j2000"] as const;
/** `inertial` has its z along the Earth's axis of date (TEME, true of date); `j2000` also stands for GCRF. */
export type Frame = (typeof FRAMES)[number];

const FRAME_NAMES: Record<Frame, RegExp> = {
  "earth-fixed": /^(earthfixed|fixed|ecef|ecf|itr[fs]\d*|wgs84|terrestrial)$/,
  inertial: /^(inertial|teme|tod|trueofdate)$/,
  j2000: /^(j2000|j2k|eme2000|gcr[fs]|icr[fs]|eci)$/,
};

export function frameNamed(name: string): Frame | undefined {
  const plain = plainName(name);
  return FRAMES.find((frame) => FRAME_NAMES[frame].test(plain));
}

/** More spellings, from SP3, CCSDS and Earth Explorer files. Some would be ambiguous in the name of a table's column. */
const FRAME_LABELS: Record<Frame, RegExp> = {
  "earth-fixed": /^((itr|ig[sb]|slrf?)\d+|wgs\d*|grc|tdr|efg|pef|gtod|itrf\d+|fixedearth|tirs)$/,
  inertial: /^(mod|meanofdate|(quasi|pse)?(mean|true)date|temeof(date|epoch)|[tm]o[de]earth)$/,
  j2000: /^(eme00|eme2k|(icrf|gcrf)\d|j2000a|geomean2000)$/,
};

/** Reads the frame from the field that an orbit format has for it. */
export function frameLabelled(label: string): Frame | undefined {
  return frameNamed(label) ?? FRAMES.find((frame) => FRAME_LABELS[frame].test(plainName(label)));
}
