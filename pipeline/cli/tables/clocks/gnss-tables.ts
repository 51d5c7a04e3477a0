/** The tables that `altirel clocks` prints for GNSS clocks. */

import type { FittedDay, OmittedDay } from "../../../../src/clocks/gnss-days.ts";
import type { PooledCoefficient } from "../../../../src/clocks/gnss-pool.ts";
import { isoDate } from "../../../../src/time/calendar.ts";
import { exponentCell, fixedCell } from "../../../../src/write/cells.ts";
import { csvLines } from "../../../../src/write/csv/text-csv.ts";
import { formatRows, jsonText, objectsOf, type PrintedColumn, type TableFormat } from "../write-output.ts";

const SATELLITE = { name: "satellite", isText: true, cell: (row: { satellite: string }) => row.satellite };
const DAY = { name: "day", isText: true, cell: (row: { midnightS: number }) => isoDate(row.midnightS) };
type OfConstellation = { constellation: string };
const CONSTELLATION = { name: "constellation", isText: true, cell: (row: OfConstellation) => row.constellation };
const COEFFICIENT = { name: "j2_coeff", cell: (row: { j2Coefficient: number }) => fixedCell(row.j2Coefficient, 3) };

const DAY_COLUMNS: readonly PrintedColumn<FittedDay>[] = [
  SATELLITE,
  CONSTELLATION,
  DAY,
  { name: "epochs", cell: (row) => String(row.epochs) },
  { name: "j2_amplitude_ns", cell: (row) => fixedCell(row.j2AmplitudeNs, 4) },
  COEFFICIENT,
  { name: "residual_rms_ns", cell: (row) => fixedCell(row.residualRmsNs, 4) },
  { name: "allan_tau_s", cell: (row) => fixedCell(row.allanTauS, 0) },
  { name: "allan_dev", cell: (row) => exponentCell(row.allanDeviation, 2) },
];

export const CONSTELLATION_COLUMNS: readonly PrintedColumn<PooledCoefficient>[] = [
  CONSTELLATION,
  { name: "satellites", cell: (row) => String(row.satellites) },
  COEFFICIENT,
  { name: "j2_coeff_se", cell: (row) => fixedCell(row.standardError, 3) },
  { name: "satellite_days", cell: (row) => String(row.satelliteDays) },
  { name: "days", cell: (row) => String(row.days) },
  { name: "spells", cell: (row) => String(row.spells) },
];

const OMITTED_COLUMNS: readonly PrintedColumn<OmittedDay>[] = [
  SATELLITE,
  DAY,
  { name: "reason", isText: true, cell: (row) => row.omission },
];

export function gnssText(
  format: TableFormat,
  fitted: FittedDay[],
  omitted: OmittedDay[],
  constellations: PooledCoefficient[],
): string {
  if (format === "csv") return csvOf(fitted, constellations);
  if (format === "table")
    return `${formatRows(format, DAY_COLUMNS, fitted)}\n${formatRows(format, CONSTELLATION_COLUMNS, constellations)}`;
  return jsonText({
    satellites: objectsOf(DAY_COLUMNS, fitted),
    constellations: objectsOf(CONSTELLATION_COLUMNS, constellations),
    left_out: objectsOf(OMITTED_COLUMNS, omitted),
  });
}

/** One CSV holds both tables: a constellation's row has `mean` for its satellite. */
function csvOf(fitted: FittedDay[], constellations: PooledCoefficient[]): string {
  const names = [...new Set([...DAY_COLUMNS, ...CONSTELLATION_COLUMNS].map(({ name }) => name))];
  const cells = <Row>(columns: readonly PrintedColumn<Row>[], row: Row): string[] =>
    names.map(
      (name) => columns.find((column) => column.name === name)?.cell(row) ?? (name === "satellite" ? "mean" : ""),
    );
  const means = constellations.map((row) => cells(CONSTELLATION_COLUMNS, row));
  return csvLines([names, ...fitted.map((row) => cells(DAY_COLUMNS, row)), ...means]);
}
