/** Turns the text of an option into its value, for the command line and the config file alike. */
import { InvalidArgumentError } from "commander";
import { parseDecimal } from "../../src/read/bytes/text.ts";
import { parseDateText } from "../../src/time/date-text.ts";
import { choiceRule, RULES, type Rule, rangeRule, wholeRule } from "../options.ts";

type Parser<Value> = (text: string) => Value;

function refuse(expected: string): never {
  throw new InvalidArgumentError(`Expected ${expected}.`);
}

/** Makes a parser that converts the text, and then checks the value by the same rule as the library. */
export function byRule<Value>(rule: Rule<Value>, convert: Parser<unknown> = String, example?: string): Parser<Value> {
  return (text) => {
    const { data, error } = rule.safeParse(convert(text));
    return error ? refuse(`${error.issues[0].message}${example ? `, as in ${example}` : ""}`) : data;
  };
}

export const numberIn = (low: number, high: number, expected: string): Parser<number> =>
  byRule(rangeRule(low, high, expected), parseDecimal);
export const wholeNumberIn = (low: number, high: number): Parser<number> => byRule(wholeRule(low, high), parseDecimal);
export const oneOf = <Choice extends string>(choices: readonly Choice[]): Parser<Choice> => byRule(choiceRule(choices));

/** Makes a parser of a list with commas. Repeating the option adds to the list. */
function listOf<Item>(parse: Parser<Item>): (text: string, earlier?: Item[]) => Item[] {
  return (text, earlier = []) => [...earlier, ...text.split(",").map((item) => parse(item.trim()))];
}

function rangeEnds(text: string): number[] {
  const [, low, high = low] = /^(\d+)(?:-(\d+))?$/.exec(text) ?? [];
  return [Number(low), Number(high)];
}

function shardParts(text: string): object {
  const [, index, count] = /^(\d+)\/(\d+)$/.exec(text) ?? [];
  return { index: Number(index), count: Number(count) };
}

const degrees = (text: string): number[] => text.split(/[,:/]/).map(parseDecimal);

export const repeated = (text: string, earlier: string[] = []): string[] => [...earlier, text];
export const names = listOf((text) => text || refuse("a list of names"));
export const surfaces = listOf(byRule(RULES.surface));
export const numberRanges = listOf(byRule(RULES.numberRange, rangeEnds, "100-110,115"));
export const latitudes = byRule(RULES.latDeg, degrees, "-10,25.5 (south, north)");
export const longitudes = byRule(RULES.lonDeg, degrees, "350,10 or -10,10 (west, east)");
export const shard = byRule(RULES.shard, shardParts, "2/8");

/** Checks a UTC date or time, and leaves it as text. It is turned into TAI later, when the leap seconds are known. */
export function utcText(text: string): string {
  const reading = /^\d{4}/.test(text) && parseDateText(text, "dmy");
  if (reading && (reading.scale ?? "utc") === "utc") return text;
  refuse("a UTC date or time, such as 2019-12-28 or 2019-12-28T08:54:00");
}
