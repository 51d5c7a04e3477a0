import { groupBy } from "../../../src/group-by.ts";
import { mean, standardErrorOfMean } from "../../../src/numeric/statistics.ts";
import { type ClockDay, fitClockDays } from "../../../src/relativity/gnss-clocks.ts";
import { isoDate } from "../../../src/time/calendar.ts";
import { toTai } from "../../../src/time/scales.ts";
import { exponentCell, fixedCell } from "../../../src/write/cells.ts";
import { EXIT } from "../exit-status.ts";
import type { Invocation } from "../invocation.ts";
import { counted, log } from "../log.ts";
import { formatRows, jsonText, objectsOf, type PrintedColumn, type TableFormat } from "../print-table.ts";
import { readOrbits } from "../read-orbits.ts";
import { writeOutput } from "../write-output.ts";

/** By the first letter of an SP3 id. */
const CONSTELLATIONS: Readonly<Record<string, string>> = {
  G: "GPS",
  R: "GLONASS",
  E: "Galileo",
  C: "BeiDou",
  J: "QZSS",
  I: "NavIC",
  S: "SBAS",
  L: "LEO",
};

interface DayRow extends ClockDay {
  readonly satellite: string;
  readonly constellation: string;
}

interface ConstellationRow {
  readonly constellation: string;
  readonly satellites: number;
  readonly j2Coefficient: number;
  readonly standardError: number;
}

const CONSTELLATION = {
  name: "constellation",
  isText: true,
  cell: (row: { constellation: string }) => row.constellation,
};
const COEFFICIENT = { name: "j2_coeff", cell: (row: { j2Coefficient: number }) => fixedCell(row.j2Coefficient, 3) };

const DAY_COLUMNS: readonly PrintedColumn<DayRow>[] = [
  { name: "satellite", isText: true, cell: (row) => row.satellite },
  CONSTELLATION,
  { name: "day", isText: true, cell: (row) => isoDate(row.midnightS) },
  { name: "epochs", cell: (row) => String(row.epochs) },
  { name: "j2_amplitude_ns", cell: (row) => fixedCell(row.j2AmplitudeNs, 4) },
  COEFFICIENT,
  { name: "residual_rms_ns", cell: (row) => fixedCell(row.residualRmsNs, 4) },
  { name: "allan_tau_s", cell: (row) => fixedCell(row.allanTauS, 0) },
  { name: "allan_dev", cell: (row) => exponentCell(row.allanDeviation, 2) },
];

const CONSTELLATION_COLUMNS: readonly PrintedColumn<ConstellationRow>[] = [
  CONSTELLATION,
  { name: "satellites", cell: (row) => String(row.satellites) },
  COEFFICIENT,
  { name: "j2_coeff_se", cell: (row) => fixedCell(row.standardError, 3) },
];

/** A satellite's orbit errors repeat from day to day, so each satellite counts once, with the mean of its days. */
function constellationRow(days: readonly DayRow[]): ConstellationRow {
  const coefficients = groupBy(days, (day) => day.satellite).map((own) => mean(own.map((day) => day.j2Coefficient)));
  return {
    constellation: days[0].constellation,
    satellites: coefficients.length,
    j2Coefficient: mean(coefficients),
    standardError: standardErrorOfMean(coefficients),
  };
}

/** One CSV holds both tables: a constellation's row has `mean` for its satellite. */
function csvOf(days: readonly DayRow[], constellations: readonly ConstellationRow[]): string {
  const names = [...new Set([...DAY_COLUMNS, ...CONSTELLATION_COLUMNS].map(({ name }) => name))];
  const columns = names.map((name) => {
    const [ofDay, ofConstellation] = [
      DAY_COLUMNS.find((column) => column.name === name),
      CONSTELLATION_COLUMNS.find((column) => column.name === name),
    ];
    return {
      name,
      cell: (row: DayRow | ConstellationRow) =>
        ("satellite" in row ? ofDay?.cell(row) : name === "satellite" ? "mean" : ofConstellation?.cell(row)) ?? "",
    };
  });
  return formatRows("csv", columns, [...days, ...constellations]);
}

export async function main(invocation: Invocation<{ sat?: string[]; format?: TableFormat }>): Promise<number> {
  const { satellites, failed } = await readOrbits(invocation);
  const fitted = satellites.map(({ id, states, clockOffsetsS, file, path }) => {
    const taiMinusScaleS = toTai(invocation.tables.leaps, file.timeScale, states.taiS[0]) - states.taiS[0];
    const days = fitClockDays(states, clockOffsetsS, taiMinusScaleS).map((day) => ({
      ...day,
      satellite: id,
      constellation: CONSTELLATIONS[id[0]] ?? "other",
    }));
    return { id, path, days };
  });
  const barren = groupBy(fitted, ({ path }) => path).filter((own) => own.every(({ days }) => days.length === 0));
  for (const [{ path }] of barren)
    log.error(
      `${path}: no satellite has most of a day of clock values on an inclined orbit. Give a GNSS SP3 file with clocks; DORIS orbits have none.`,
    );
  const days = fitted
    .flatMap((satellite) => satellite.days)
    .sort((a, b) => (a.satellite === b.satellite ? a.midnightS - b.midnightS : a.satellite < b.satellite ? -1 : 1));
  if (days.length === 0) return EXIT.failed;

  const constellations = groupBy(days, (day) => day.constellation).map(constellationRow);
  const texts = {
    table: () =>
      `${formatRows("table", DAY_COLUMNS, days)}\n${formatRows("table", CONSTELLATION_COLUMNS, constellations)}`,
    csv: () => csvOf(days, constellations),
    json: () =>
      jsonText({
        satellites: objectsOf(DAY_COLUMNS, days),
        constellations: objectsOf(CONSTELLATION_COLUMNS, constellations),
      }),
  };
  await writeOutput(undefined, [texts[invocation.flags.format ?? "table"]()]);
  const left = [...new Set(fitted.map(({ id }) => id))]
    .filter((id) => !days.some((day) => day.satellite === id))
    .sort();
  if (left.length > 0)
    log.info(
      `Left out ${counted(left.length, "satellite")} with too few clock values or a near-equatorial orbit: ${left.join(", ")}.`,
    );
  log.info("j2_coeff is the multiple of the predicted J2 term found in the clock. Theory says 1.");
  return failed || barren.length > 0 ? EXIT.failed : EXIT.done;
}
