/** Parsers of option values, for the command line and the config file alike. */
import { InvalidArgumentError } from "commander";
import { SURFACES, type Surface } from "../../src/pass/pass.ts";
import type { Range } from "../../src/pass/selection.ts";
import { parseDecimal } from "../../src/read/bytes/text.ts";
import { parseTimeUnits } from "../../src/time/cf-units.ts";
import { parseDateText } from "../../src/time/date-text.ts";
import type { Shard } from "../options.ts";

function refuse(expected: string): never {
  throw new InvalidArgumentError(`Expected ${expected}.`);
}

export function numberIn(low: number, high: number, expected: string): (text: string) => number {
  return (text) => {
    const value = parseDecimal(text);
    return value >= low && value <= high ? value : refuse(expected);
  };
}

export function wholeNumberIn(low: number, high: number): (text: string) => number {
  const expected = `a whole number from ${low} to ${high}`;
  return (text) => (/^\d+$/.test(text) ? numberIn(low, high, expected)(text) : refuse(expected));
}

/** In any letter case. */
export function oneOf<Choice extends string>(choices: readonly Choice[]): (text: string) => Choice {
  return (text) =>
    choices.find((choice) => choice === text.trim().toLowerCase()) ?? refuse(`one of ${choices.join(", ")}`);
}

/** Comma-separated, and added to when the option is repeated. */
function listOf<Item>(parse: (text: string) => Item): (text: string, earlier?: Item[]) => Item[] {
  return (text, earlier = []) => [...earlier, ...text.split(",").map((item) => parse(item.trim()))];
}

export const names = listOf((text) => text || refuse("a list of names"));
export const surfaces: (text: string, earlier?: Surface[]) => Surface[] = listOf(oneOf(SURFACES));

export const numberRanges = listOf((text): Range => {
  const [, low, high = low] = /^(\d+)(?:-(\d+))?$/.exec(text) ?? [];
  return Number(low) <= Number(high)
    ? [Number(low), Number(high)]
    : refuse("numbers and rising ranges, such as 100-110,115");
});

function degreeRange(text: string, limit: number): Range | undefined {
  const ends = text.split(/[,:/]/).map(parseDecimal);
  return ends.length === 2 && ends.every((end) => Math.abs(end) <= limit) ? [ends[0], ends[1]] : undefined;
}

export function latitudes(text: string): Range {
  const range = degreeRange(text, 90);
  return range && range[0] <= range[1] ? range : refuse("SOUTH,NORTH between -90 and 90, such as -10,25.5");
}

export function longitudes(text: string): Range {
  return degreeRange(text, 360) ?? refuse("WEST,EAST in degrees, such as 350,10 or -10,10");
}

/** Checked here, and placed in TAI once the leap seconds are known. */
export function utcText(text: string): string {
  const reading = /^\d{4}/.test(text) && parseDateText(text, "dmy");
  return reading && (reading.scale ?? "utc") === "utc"
    ? text
    : refuse("a UTC date or time, such as 2019-12-28 or 2019-12-28T08:54:00");
}

export function timeUnits(text: string): string {
  return parseTimeUnits(text) ? text : refuse('CF time units, such as "seconds since 2000-01-01"');
}

export function shard(text: string): Shard {
  const [index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).slice(1).map(Number);
  return index >= 1 && index <= count ? { index, count } : refuse("K/N with K from 1 to N, such as 2/8");
}
