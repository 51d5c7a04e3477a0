import { quantile } from "../numeric/statistics.ts";
import { UNIX_AT_2000_S } from "../time/calendar.ts";
import { pack } from "./packed.ts";
import type { Curves, LineFigure } from "./page-data.ts";

/**
 * The columns that the figures draw, and any `others`, packed, with a break wherever the series has a gap.
 * `timesS` are UTC seconds since 2000 if `dated`, else seconds from anywhere.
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
    .flatMap(({ lines, against }) => [
      against?.column,
      ...lines.flatMap(({ column, derived }) => [column, derived?.less]),
    ])
    .filter((name) => name !== undefined);
  const packed = [...new Set([...drawn, ...others])].flatMap((name) => {
    const values = withBreaks(columns[name] ?? []);
    return values.some(Number.isFinite) ? [[name, pack(values)]] : [];
  });
  return {
    ...names,
    ...(dated && { originUnixS: timesS[0] + UNIX_AT_2000_S }),
    xS: pack(withBreaks(timesS.map((time) => time - timesS[0]))),
    columns: Object.fromEntries(packed),
  };
}
