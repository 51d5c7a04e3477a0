/** Checks a value against a schema, and says in plain words where and how the value is wrong. */
import type * as z from "zod/mini";
import { quoted, UsageError } from "../../errors.ts";

/** The keys and list indices that lead from the top of a JSON value to one entry. */
export type JsonPath = readonly PropertyKey[];

/** Where a value comes from: a name alone, or a file whose lines are known. */
export type Origin = string | { readonly file: string; lineOf(path: JsonPath): number };

interface Problem {
  readonly path: JsonPath;
  readonly cause: string;
  /** The entry whose line is named, if it is not the one at `path`. */
  readonly entry?: JsonPath;
}

const TYPE_WORDS: Readonly<Record<string, string>> = {
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
  array: "a list",
  object: "an object",
  record: "an object",
};
const MOST_PROBLEMS = 10;

export function configError(origin: Origin, problems: readonly Problem[], advice = ""): UsageError {
  const texts = problems.slice(0, MOST_PROBLEMS).map(({ path, cause, entry = path }) => {
    const line = typeof origin === "string" ? "" : `line ${origin.lineOf(entry)}: `;
    return `${line}at ${path.join(".") || "the top level"}: ${cause}`;
  });
  return new UsageError(`${typeof origin === "string" ? origin : origin.file}: ${texts.join("; ")}${advice}`);
}

/** Gives the checked value, or throws a `UsageError` that names each place where it breaks the schema. */
export function checked<Schema extends z.ZodMiniType>(schema: Schema, value: unknown, origin: Origin): z.infer<Schema> {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const problems = result.error.issues.flatMap((issue) => problemsOf(issue, [], value));
  throw configError(origin, problems, ". See docs/configuration.md.");
}

function problemsOf(issue: z.core.$ZodIssue, parent: JsonPath, root: unknown): Problem[] {
  const path = [...parent, ...issue.path];
  if (issue.code === "unrecognized_keys")
    return issue.keys.map((key) => ({ path, entry: [...path, key], cause: `unknown key ${key}` }));
  // If a value may take several forms, the form that has the value's type shows the real fault.
  const near = issue.code === "invalid_union" ? issue.errors.find((issues) => !expectedBy(issues)) : undefined;
  if (near) return near.flatMap((inner) => problemsOf(inner, path, root));
  const found = path.reduce((value, key) => (value as Record<PropertyKey, unknown> | undefined)?.[key], root);
  return [{ path, cause: causeOf(issue, found) }];
}

/** Names the types that are allowed, if the value's type is its only fault. */
function expectedBy([issue]: readonly z.core.$ZodIssue[]): string | undefined {
  if (issue.path.length > 0) return undefined;
  if (issue.code === "invalid_type") return TYPE_WORDS[issue.expected] ?? issue.expected;
  const types = issue.code === "invalid_union" ? issue.errors.map(expectedBy) : [undefined];
  return types.includes(undefined) ? undefined : types.join(", or ");
}

function causeOf(issue: z.core.$ZodIssue, found: unknown): string {
  const expected = (what: string): string =>
    found === undefined ? `it is missing, and must be ${what}` : `expected ${what}, but found ${described(found)}`;
  switch (issue.code) {
    case "invalid_type":
    case "invalid_union":
      return expected(expectedBy([{ ...issue, path: [] }]) ?? "another value");
    case "invalid_value":
      return expected(issue.values.join(" or "));
    case "too_small":
      if (issue.origin === "string") return "the text must not be empty";
      return expected(`a number ${issue.inclusive ? "of at least" : "above"} ${issue.minimum}`);
    case "too_big":
      return expected(`a number ${issue.inclusive ? "of at most" : "below"} ${issue.maximum}`);
    case "invalid_key":
      return issue.issues
        .map((key) => (key.code === "invalid_value" ? `unknown key; use ${key.values.join(", ")}` : key.message))
        .join("; ");
    default:
      return issue.message;
  }
}

function described(value: unknown): string {
  if (typeof value === "string") return `the text ${quoted(value)}`;
  if (value === null || typeof value !== "object") return String(value);
  return Array.isArray(value) ? "a list" : "an object";
}
