import { quantile } from "../numeric/statistics.ts";
import { UNIX_AT_2000_S } from "../time/calendar.ts";
import { packNumbers } from "./packed.ts";
import type { Curves, LineFigure } from "./page-data.ts";

/**
 * Packs the columns that the figures draw, and any `others`, with a break wherever the times have a gap.
 * If `dated` is true, `timesS` are UTC seconds since 2000. Otherwise they are seconds from perigee.
 */
export function curvesOf(
  names: Pick<Curves, "label" | "group">,
  timesS: Float64Array,
  dated: boolean,
  columns: Readonly<Record<string, ArrayLike<number> | undefined>>,
  figures: readonly LineFigure[],
  others: readonly string[] = [],
): Curves {
  const stepsS = timesS.subarray(1).map((time, i) => time - timesS[i]);
  const gapS = Math.max(3 * quantile(stepsS, 0.5), 10);
  function withBreaks(values: ArrayLike<number>): number[] {
    const broken: number[] = [];
    for (let i = 0; i < values.length; i++) {
      broken.push(values[i]);
      if (stepsS[i] > gapS) broken.push(Number.NaN);
    }
    return broken;
  }
  const drawn = figures
    .flatMap(({ lines }) => lines)
    .flatMap(({ column, derived }) => [column, derived?.less ?? column]);
  const alongX = figures.flatMap(({ against }) => against?.column ?? []);
  const packed = [...new Set([...alongX, ...drawn, ...others])].flatMap((name) => {
    const values = withBreaks(columns[name] ?? []);
    return values.some(Number.isFinite) ? [[name, packNumbers(values)]] : [];
  });
  return {
    ...names,
    ...(dated && { originUnixS: timesS[0] + UNIX_AT_2000_S }),
    xS: packNumbers(withBreaks(timesS.map((time) => time - timesS[0]))),
    columns: Object.fromEntries(packed),
  };
}
