/** The chart of the columns of one pass or satellite, usually against time. */
import { removeLine } from "../../../numeric/least-squares.ts";
import { mean } from "../../../numeric/statistics.ts";
import { unpackNumbers } from "../../packed.ts";
import type { Curves, LineFigure, LineSpec } from "../../page-data.ts";
import { type Chart, COLOURS, DASH_DOTTED, DASHED, DOTTED, isoText, TIME_AXIS, timeText } from "../chart.ts";

const MOST_CONSECUTIVE = 6;
const LONGEST_PAUSE_S = 3600;
/** The x axis of a longer span than this shows dates. */
const LONGEST_IN_HOURS_S = 5 * 86_400;
const DASHES = [DOTTED, DASHED, DOTTED, DASH_DOTTED, DOTTED];

/** Says whether one pass follows another. Short extracts, which are further apart than they are long, do not. */
function follows(earlier: Curves | undefined, later: Curves | undefined): boolean {
  if (!earlier || !later || earlier.group !== later.group) return false;
  const lengthS = unpackNumbers(earlier.xS).at(-1) ?? 0;
  const pauseS = (later.originUnixS ?? 0) - (earlier.originUnixS ?? 0) - lengthS;
  return pauseS >= 0 && pauseS < Math.min(LONGEST_PAUSE_S, lengthS);
}

/** Gives the chosen pass and those after it. If they are too few, it adds those before it. */
function neighbours(all: readonly Curves[], chosen: number): Curves[] {
  let [first, last] = [chosen, chosen];
  while (last - first + 1 < MOST_CONSECUTIVE && follows(all[last], all[last + 1])) last++;
  while (last - first + 1 < MOST_CONSECUTIVE && follows(all[first - 1], all[first])) first--;
  return all.slice(first, last + 1);
}

function valuesOf({ column, derived, without }: LineSpec, xS: number[], read: (name: string) => number[]): number[] {
  const less = derived?.less ? read(derived.less) : [];
  const values = Float64Array.from(read(column), (value, i) => (derived?.factor ?? 1) * (value - (less[i] ?? 0)));
  if (without === "trend") removeLine(Float64Array.from(xS), values);
  const centre = without === "mean" ? mean(values) : 0;
  return Array.from(values, (value) => Math.round((value - centre) * 1e6) / 1e6);
}

/** Gives undefined if the chosen curves have nothing for the figure's left-hand axis. */
export function lineChart(figure: LineFigure, all: readonly Curves[], chosen: number): Chart | undefined {
  if (!all[chosen]) return undefined;
  const shown = figure.consecutive ? neighbours(all, chosen) : [all[chosen]];
  const { originUnixS, label } = all[chosen];
  const timesS = shown.map((curves) =>
    unpackNumbers(curves.xS).map((xS) => xS + ((curves.originUnixS ?? 0) - (originUnixS ?? 0))),
  );
  // A missing value after each pass keeps the line from joining it to the next.
  const xS = timesS.flatMap((times) => [...times, Number.NaN]);
  const read = (name: string): number[] =>
    shown.flatMap(({ columns }, k) => [
      ...(columns[name] ? unpackNumbers(columns[name]) : timesS[k].map(() => Number.NaN)),
      Number.NaN,
    ]);
  const lines = figure.lines
    .map((line, k) => ({ ...line, y: valuesOf(line, xS, read), colour: COLOURS[k % COLOURS.length] }))
    .map((line, k) => ({ ...line, dash: line.dashed ? DASHES[k % DASHES.length] : undefined }))
    .filter(({ y }) => y.some(Number.isFinite));
  if (lines.every(({ right }) => right)) return undefined;

  const spanS = xS[xS.length - 2] - xS[0];
  const [unit, unitS] = spanS > 36000 ? ["Hours", 3600] : spanS > 300 ? ["Minutes", 60] : ["Seconds", 1];
  const origin = originUnixS === undefined ? "perigee" : `${timeText(originUnixS)} UTC`;
  const { against } = figure;
  const hasDates = !against && originUnixS !== undefined && spanS > LONGEST_IN_HOURS_S;
  const x = against ? read(against.column) : xS.map((seconds) => (hasDates ? originUnixS + seconds : seconds / unitS));
  const unbroken = (values: number[]): number[] => values.filter((_, i) => !Number.isNaN(xS[i]));
  const nameOf = ({ column, derived, without }: LineSpec): string =>
    (derived?.name ?? column) + (without ? `_less_${without}` : "");
  return {
    subject: shown.length > 1 ? `${label}, with ${shown.length - 1} more` : label,
    x: hasDates ? TIME_AXIS : { label: against?.label ?? `${unit} from ${origin}` },
    y: { label: figure.yLabel },
    right: lines.some(({ right }) => right) ? { label: figure.rightLabel ?? "" } : undefined,
    traces: lines.map(({ label, y, right, colour, dash }) => ({ label, x, y, right, colour, dash, style: "line" })),
    table: () => ({
      ...(originUnixS !== undefined && { time_utc: unbroken(xS).map((seconds) => isoText(originUnixS + seconds)) }),
      time_s: unbroken(xS).map((seconds) => Math.round(seconds * 1e6) / 1e6),
      ...(against && { [against.column]: unbroken(x) }),
      ...Object.fromEntries(lines.map((line) => [nameOf(line), unbroken(line.y)])),
    }),
  };
}
