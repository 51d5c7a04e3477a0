/** The IERS file Leap_Second.dat. */
import { InputError, quoted } from "../../errors.ts";
import { calendarSeconds, monthNumber } from "../../time/calendar.ts";
import type { LeapStep, LeapTable } from "../../time/leap-seconds.ts";
import { LINE_BREAK } from "../bytes/text.ts";

const ADVICE = "Give Leap_Second.dat as the IERS publishes it.";

/** `known` is the table in use: a file that lacks any of its steps is older, or cut off. */
export function parseLeapSecondFile(name: string, text: string, known: LeapTable): LeapTable {
  const steps: LeapStep[] = [];
  for (const [index, line] of text.split(LINE_BREAK).entries()) {
    if (/^\s*(#|$)/.test(line)) continue;
    const [day, month, year, taiMinusUtcS] = (/^\s*\d+(?:\.0*)?\s+(\d+)\s+(\d+)\s+(\d{4})\s+(\d+)\s*$/.exec(line) ?? [])
      .slice(1)
      .map(Number);
    const step = { utcS: calendarSeconds(year, month, day), taiMinusUtcS };
    const last = steps.at(-1);
    if (
      Number.isNaN(step.utcS) ||
      (last && (step.utcS <= last.utcS || Math.abs(taiMinusUtcS - last.taiMinusUtcS) !== 1))
    ) {
      throw new InputError(
        name,
        `line ${index + 1}: expected the MJD, date and TAI-UTC of the next leap second, found ${quoted(line)}. ${ADVICE}`,
      );
    }
    steps.push(step);
  }
  if (!known.steps.every((step, k) => step.utcS === steps[k]?.utcS && step.taiMinusUtcS === steps[k].taiMinusUtcS)) {
    throw new InputError(
      name,
      `it lacks leap seconds that the built-in table has, so it is older or cut off. ${ADVICE}`,
    );
  }
  const expiry = /expires on\s+(\d+)\s+([a-z]+)\s+(\d{4})/i.exec(text);
  if (!expiry || !monthNumber(expiry[2])) throw new InputError(name, `there is no "File expires on" line. ${ADVICE}`);
  const expiresUtcS = calendarSeconds(Number(expiry[3]), monthNumber(expiry[2]), Number(expiry[1]));
  return { steps, expiresUtcS: Math.max(expiresUtcS, known.expiresUtcS) };
}
