import type { Quantity } from "../../pass/quantities.ts";

const LENGTHS = [
  ["m", "meters?|metres?", 1],
  ["km", "kilomet(er|re)s?", 1e3],
  ["cm", "centimet(er|re)s?", 1e-2],
  ["mm", "millimet(er|re)s?", 1e-3],
] as const;

type UnitTable = readonly (readonly [spelling: RegExp, factor: number])[];
const lengthUnits = (suffix: string): UnitTable =>
  LENGTHS.map(([symbol, word, factor]) => [new RegExp(`^(${symbol}|${word})${suffix}$`), factor]);

const UNITS = {
  length: lengthUnits(""),
  speed: lengthUnits("( ?/ ?s(ec(ond)?)?|[ .*]?s(\\^|\\*\\*)?-1| per second)"),
  angle: [
    [/^deg/, 1],
    [/^rad/, 180 / Math.PI],
  ],
} satisfies Record<string, UnitTable>;

export function kindOf(quantity: Exclude<Quantity, "time">): keyof typeof UNITS {
  return quantity === "lat" || quantity === "lon" ? "angle" : quantity === "altRate" ? "speed" : "length";
}

/** The factor to metres, metres per second or degrees. Undefined if the text is no unit of this kind. */
export function factorOf(kind: keyof typeof UNITS, units: string): number | undefined {
  return UNITS[kind].find(([spelling]) => spelling.test(units.toLowerCase()))?.[1];
}
