/** Simulated passes whose budget is known. */
import { passBytes, START_S, times } from "../support/simulated.ts";

export const [PASSES, RECORDS] = [30, 400];
export const OUTLIER = { cycle: 8, pass: 4, mm: 9 };
/** The first records of each pass are flagged, and a metre off. */
export const FLAGGED = 20;
export const tableMm = (waveHeightM) => 1.5 * (waveHeightM - 2);

/** Ten passes to a cycle. The level falls by 0.1 mm in each pass's time. */
export function missionPass(k, { attributes = {}, offsetMm = 0, change = (_variables) => {} } = {}) {
  const [cycle, pass] = [7 + Math.floor(k / 10), 1 + (k % 10)];
  const outlyingMm = cycle === OUTLIER.cycle && pass === OUTLIER.pass ? OUTLIER.mm : 0;
  const taiS = times(START_S + 300 + 450 * k, RECORDS);
  const edit = (variables) => {
    const heightsM = Array.from(taiS, (_, i) => 3 + 2 * Math.sin(0.05 * i + k));
    const net = variables.net_instr_corr_range_ku;
    net.values = net.values.map((netM, i) => {
      const levelMm = (-0.1 * (taiS[i] - START_S)) / 450 + outlyingMm + offsetMm;
      return netM + 1e-3 * (levelMm + tableMm(heightsM[i])) + (i < FLAGGED ? 1 : 0);
    });
    variables.swh_ku = { values: heightsM, attributes: { units: "m" } };
    variables.qual_inst_corr_1hz_range_ku = { values: heightsM.map((_, i) => Number(i < FLAGGED)), attributes: {} };
    change(variables);
  };
  return passBytes({ taiS, edit, attributes: { cycle_number: cycle, pass_number: pass, ...attributes } });
}

/** `optionsOf` gives the options of `missionPass` for each pass. */
export const missionFiles = (optionsOf = (_k) => ({})) =>
  Object.fromEntries(
    Array.from({ length: PASSES }, (_, k) => [`p${String(k).padStart(2, "0")}.nc`, missionPass(k, optionsOf(k))]),
  );

/** From the 21st pass on, which is the first of cycle 9, the level is 12 mm higher. */
export const steppedFiles = () => missionFiles((k) => ({ offsetMm: k >= 20 ? 12 : 0 }));
