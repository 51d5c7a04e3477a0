import { joinColumns } from "../numeric/arrays.ts";
import { joinStates } from "../orbit/states.ts";
import { clockWhere, type MeasuredClock, onlyMeasured, withoutPlaceholders } from "./measured-clock.ts";

/**
 * One satellite's clocks from several files, each instant once. Two solutions differ in level, so they are never
 * interleaved: a file is used up to its end, and the next takes over with a break.
 */
export function joinClocks(clocks: readonly MeasuredClock[]): MeasuredClock {
  let lastS = Number.NEGATIVE_INFINITY;
  const parts = clocks
    .map((clock) => onlyMeasured(withoutPlaceholders(clock)))
    .filter(({ offsetsS }) => offsetsS.length > 0)
    .sort((a, b) => a.states.taiS[0] - b.states.taiS[0])
    .map((clock) => {
      const part = clockWhere(clock, (row) => clock.states.taiS[row] > lastS);
      lastS = part.states.taiS.at(-1) ?? lastS;
      return part;
    });
  // With nothing measured in any of them, the first tells the fit why.
  if (parts.length === 0) return clocks[0];
  const offsetsS = joinColumns(parts.map((part) => part.offsetsS));
  return {
    satellite: clocks[0].satellite,
    states: joinStates(parts.map((part) => part.states)),
    offsetsS,
    predicted: new Uint8Array(offsetsS.length),
    breaks: Uint8Array.from(parts.flatMap((part) => Array.from(part.breaks, (flag, row) => (row === 0 ? 1 : flag)))),
  };
}
