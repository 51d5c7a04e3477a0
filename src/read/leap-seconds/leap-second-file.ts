/** Reads leap seconds from the IERS's Leap_Second.dat, or from leap-seconds.list, which comes with NTP and tzdata. */
import { DAY_S } from "../../constants.ts";
import { badLine, InputError } from "../../errors.ts";
import { calendarSeconds, monthNumber } from "../../time/calendar.ts";
import type { LeapStep, LeapTable } from "../../time/leap-seconds.ts";
import { splitLines } from "../bytes/text.ts";

const ADVICE = "Give Leap_Second.dat or leap-seconds.list as the IERS publishes it.";
const NTP_EPOCH_S = calendarSeconds(1900, 1, 1);

/** Reads a file of leap seconds. It is refused if it lacks a leap second of `known`, the table that is in use. */
export function parseLeapSecondFile(name: string, text: string, known: LeapTable): LeapTable {
  const steps: LeapStep[] = [];
  for (const [index, line] of splitLines(text).entries()) {
    if (/^\s*(#|$)/.test(line)) continue;
    const step = stepOf(line);
    const last = steps.at(-1);
    const followsLast = !last || (step.utcS > last.utcS && Math.abs(step.taiMinusUtcS - last.taiMinusUtcS) === 1);
    if (step.utcS % DAY_S !== 0 || !followsLast)
      throw badLine(name, index + 1, "the date and TAI-UTC of the next leap second", line, ADVICE);
    steps.push(step);
  }
  if (!known.steps.every((step, k) => step.utcS === steps[k]?.utcS && step.taiMinusUtcS === steps[k].taiMinusUtcS))
    throw new InputError(name, `it lacks leap seconds of the built-in table, so it is older or cut off. ${ADVICE}`);
  const expiresUtcS = expiryOf(text);
  if (expiresUtcS === undefined) throw new InputError(name, `there is no "File expires on" or "#@" line. ${ADVICE}`);
  return { steps, expiresUtcS: Math.max(expiresUtcS, known.expiresUtcS) };
}

/** Reads seconds since 1900 and TAI − UTC, or the MJD, day, month, year and TAI − UTC. Any other line gives NaN. */
function stepOf(line: string): LeapStep {
  const ntp = /^\s*(\d{10})\s+(\d+)\s*(#.*)?$/.exec(line);
  if (ntp) return { utcS: NTP_EPOCH_S + Number(ntp[1]), taiMinusUtcS: Number(ntp[2]) };
  const iers = /^\s*\d+(?:\.0*)?\s+(\d+)\s+(\d+)\s+(\d{4})\s+(\d+)\s*$/.exec(line) ?? [];
  const [, day, month, year, taiMinusUtcS] = iers.map(Number);
  return { utcS: calendarSeconds(year, month, day), taiMinusUtcS };
}

function expiryOf(text: string): number | undefined {
  const ntp = /^#@\s*(\d{10})\s*$/m.exec(text);
  if (ntp) return NTP_EPOCH_S + Number(ntp[1]);
  const [, day, month = "", year] = /expires on:?\s+(\d+)\s+([a-z]+)\s+(\d{4})/i.exec(text) ?? [];
  return monthNumber(month) ? calendarSeconds(Number(year), monthNumber(month), Number(day)) : undefined;
}
