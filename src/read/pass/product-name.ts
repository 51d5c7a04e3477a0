/** What a producer's standard name says of a pass, for files that have lost their attributes. */
import type { Tables } from "../../config/tables.ts";

export interface NamedPass {
  readonly mission: string;
  readonly cycle: number | null;
  readonly pass: number | null;
}

/** Each starts with one of a mission's `fileCodes`. Services may put more before it. */
const NAME_FORMS = [
  // CNES: JA3_GPN_2PfP143_001_…, JA3_GPSOPR_2PfS174_018_…
  /(?<code>[A-Z][A-Z\d]+)_[A-Z]{3,6}_2P[a-z][PS](?<cycle>\d{3})_(?<pass>\d{3,4})(?!\d)/i,
  // Sentinel-6: S6A_P4_2__LR_RED__ST_114_100_…
  /(?<code>S6[A-Z])_P4_2__\w{2}_\w{4}_\w{2}_(?<cycle>\d{3})_(?<pass>\d{3})_/,
  // Sentinel-3: S3A_SR_2_WAT____<start>_<end>_<created>_2663_098_210_…, where 210 is an orbit and not a pass
  /(?<code>S3[A-Z])_SR_2_\w{6}_(?:\d{8}T\d{6}_){3}\d{4}_(?<cycle>\d{3})_/,
  // HY-2: H2B_OPER_GDR_2PC_0045_0143_…
  /(?<code>H2[A-Z])_[A-Z]{4}_[A-Z]{3}_2P\w_?(?<cycle>\d{4})_(?<pass>\d{4})(?!\d)/,
  // CryoSat-2: CS_OFFL_SIR_GOP_2__…
  /(?<code>CS)_\w{4}_SIR_/,
  // RADS: j3p0001c143.nc
  /(?<![a-z\d])(?<code>[a-z\d]{2})p(?<pass>\d{4})c(?<cycle>\d{3})\.nc/,
];

/** By the first of these names that has a standard form. */
export function passNamedBy(names: readonly string[], { missions }: Tables): NamedPass | undefined {
  for (const name of names) {
    for (const form of NAME_FORMS) {
      const { code, cycle, pass } = form.exec(name)?.groups ?? {};
      const hasCode = (key: string): boolean =>
        missions[key].fileCodes?.some((known) => known.toLowerCase() === code.toLowerCase()) ?? false;
      const mission = code && Object.keys(missions).find(hasCode);
      if (mission) return { mission, cycle: cycle ? Number(cycle) : null, pass: pass ? Number(pass) : null };
    }
  }
  return undefined;
}
