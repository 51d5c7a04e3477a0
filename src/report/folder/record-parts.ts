/** A mission's budget, taken back to the records of one pass. */
import type { Budget } from "../../compare/budget/budget.ts";
import { levelAtM, tableAtM } from "../../compare/budget/model.ts";
import { missingColumn } from "../../numeric/arrays.ts";
import type { OutputSample } from "../../write/read-back/sample.ts";

/** NaN for a record that the fit cannot use. */
export interface RecordParts {
  /** NaN too in a series that is fitted without the table. */
  readonly waveHeightM: Float64Array;
  readonly tableMm: Float64Array;
  readonly residualMm: Float64Array;
}

export function recordParts(
  { finding, levels, tables }: Budget,
  series: string,
  { utcS, isFlagged, columns }: OutputSample,
  taiMinusUtcS: number,
): RecordParts {
  const column = (name: string): Float64Array => columns[name] ?? missingColumn(utcS.length);
  const [netM, altM, rateMS, clockM] = ["net_corr_m", "alt_m", "alt_rate_m_s", "clock_length_m"].map(column);
  const table = tables.find((own) => own.series === series);
  const waveHeightM = table ? column("wave_height_m") : missingColumn(utcS.length);
  const tableMm = waveHeightM.map((heightM) => (table ? 1e3 * tableAtM(table, heightM) : 0));
  const residualMm = utcS.map((timeS, i) => {
    const levelM = levelAtM(levels, series, timeS + taiMinusUtcS, altM[i]);
    const restM = netM[i] - levelM - finding.clockCoeff * clockM[i];
    const mm = 1e3 * restM - finding.dopplerSlopeMs * rateMS[i] - tableMm[i];
    return isFlagged[i] ? Number.NaN : Math.round(mm * 1e3) / 1e3;
  });
  return { waveHeightM, tableMm, residualMm };
}
