/** A file cannot be read. The message names the file and the place in it, and says what was found and what to do. */
export class InputError extends Error {
  override readonly name = "InputError";

  constructor(
    /** The path of the file. */
    readonly file: string,
    /** The message, without the path. */
    readonly problem: string,
  ) {
    super(`${file}: ${problem}`);
  }
}

/** An option, an argument or a config file is wrong. Nothing has been processed. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}

/** The results folder cannot be written, or it holds something that this version cannot read. */
export class OutputError extends Error {
  override readonly name = "OutputError";
}

/** Another run is using the results folder. Try again when that run has ended. */
export class BusyError extends Error {
  override readonly name = "BusyError";
}

/** The error for a file that ends too early. `evidence` says how that shows. */
export function cutOff(file: string, evidence: string): InputError {
  return new InputError(file, `the file is cut off: ${evidence}. Download it again.`);
}

/** The error for a file whose bytes are wrong. `evidence` says how that shows. */
export function damaged(file: string, evidence: string): InputError {
  return new InputError(file, `the file is damaged: ${evidence}. Download it again.`);
}

/** The error for a line of a text file that does not hold what it should. */
export function badLine(file: string, number: number, expected: string, found: string, advice: string): InputError {
  return new InputError(file, `line ${number}: expected ${expected}, found ${quoted(found)}. ${advice}`);
}

/** Quotes a piece of a user's file for a message, shortened and with control characters escaped. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null)?.code;
  return typeof code === "string" ? code : undefined;
}
