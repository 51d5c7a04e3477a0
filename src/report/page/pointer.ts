/** The point under the cursor. */
import { type Axis, numberText, type Trace, utcText } from "./chart.ts";
import { type Frame, isInside, pointOf } from "./draw/frame.ts";

const REACH_PX = 24;

export interface Pointed {
  readonly trace: Trace;
  readonly index: number;
  readonly pixels: readonly [number, number];
}

/** A point that can be clicked is preferred to any that cannot. */
export function nearestPoint(frame: Frame, [x, y]: readonly [number, number]): Pointed | undefined {
  let nearest: Pointed | undefined;
  let least = Number.POSITIVE_INFINITY;
  for (const trace of frame.traces) {
    for (let index = 0; index < trace.x.length; index++) {
      const pixels = pointOf(frame, trace, index);
      const distance = Math.hypot(pixels[0] - x, pixels[1] - y);
      const cost = distance + (trace.onClick ? 0 : REACH_PX);
      if (distance < REACH_PX && cost < least && isInside(frame, pixels, 1))
        [nearest, least] = [{ trace, index, pixels }, cost];
    }
  }
  return nearest;
}

function valueText({ label, kind, names }: Axis, value: number): string {
  if (names) return names[value];
  if (kind === "time") return `${utcText(value).slice(0, 16).replace("T", " ")} UTC`;
  return `${label || (kind === "longitude" ? "Longitude (°)" : "Latitude (°)")}: ${numberText(value)}`;
}

export function describePoint({ x, y, right }: Frame, { trace, index }: Pointed): string {
  const lines = [
    trace.nameOf?.(index) ?? trace.label,
    valueText(x.axis, trace.x[index]),
    valueText(((trace.right && right) || y).axis, trace.y[index]),
  ];
  return lines.filter(Boolean).join("\n");
}
