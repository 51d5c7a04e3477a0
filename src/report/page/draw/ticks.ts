import { DAY_S } from "../../../constants.ts";
import { type Axis, numberText, type Range, utcText } from "../chart.ts";

export interface Tick {
  readonly at: number;
  /** It may have two lines. */
  readonly text: string;
}

const HOUR_S = 3600;
const MONTH_S = 30.44 * DAY_S;
const TIME_STEPS_S = [
  ...[1, 5, 15, 30, 60, 300, 900, 1800],
  ...[1, 2, 3, 6, 12].map((hours) => hours * HOUR_S),
  ...[1, 2, 4, 7, 14].map((days) => days * DAY_S),
];

/** The least of 1, 2 and 5 times a power of ten that is at least `least`. */
function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

function multiples(step: number, [low, high]: Range): number[] {
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, k) => (first + k) * step);
}

function timeTicks(range: Range, leastS: number): Tick[] {
  const stepS = TIME_STEPS_S.find((step) => step >= leastS);
  if (stepS) {
    return multiples(stepS, range).map((at, k) => {
      const [date, time] = utcText(at).split("T");
      const clock = time.slice(0, stepS < 60 ? 8 : 5);
      return { at, text: stepS >= DAY_S ? date : k === 0 || at % DAY_S === 0 ? `${clock}\n${date}` : clock };
    });
  }
  const months =
    [1, 2, 3, 4, 6].find((step) => step * MONTH_S >= leastS) ?? 12 * roundStep(Math.max(1, leastS / MONTH_S / 12));
  return multiples(months, [range[0] / MONTH_S - 2, range[1] / MONTH_S + 2])
    .map((month) => Date.UTC(1970, month) / 1000)
    .filter((at) => at >= range[0] && at <= range[1])
    .map((at) => ({ at, text: utcText(at).slice(0, months < 12 ? 7 : 4) }));
}

function degreesText(degrees: number, [negative, positive]: string): string {
  const within = degrees > 180 ? degrees - 360 : degrees;
  return `${numberText(Math.abs(within))}°${within % 180 === 0 ? "" : within < 0 ? negative : positive}`;
}

/** At most about `count` ticks. The range of a logarithmic axis is in powers of ten, and so are its ticks. */
export function ticksOf({ kind, names }: Axis, range: Range, count: number): Tick[] {
  const least = Math.abs(range[1] - range[0]) / Math.max(count, 2);
  if (kind === "time") return timeTicks(range, least);
  if (kind === "whole") return multiples(roundStep(Math.max(least, 1)), range).map((at) => ({ at, text: String(at) }));
  if (names || kind === "logarithmic") {
    const ascending: Range = [Math.min(...range), Math.max(...range)];
    return multiples(Math.ceil(least), ascending).map((at) => ({
      at,
      text: names ? (names[at] ?? "") : numberText(10 ** at),
    }));
  }
  const step = (kind && least > 10 && [15, 30, 60, 90, 180].find((degrees) => degrees >= least)) || roundStep(least);
  const decimals = Math.min(20, Math.max(0, -Math.floor(Math.log10(step) + 1e-9)));
  return multiples(step, range).map((at) => ({
    at,
    text: kind ? degreesText(at, kind === "longitude" ? "WE" : "SN") : at.toFixed(decimals).replace("-", "−"),
  }));
}
