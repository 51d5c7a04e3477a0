/** Cuts the lines of a table into cells. */
import Papa from "papaparse";
import { InputError } from "../../errors.ts";
import { LIMITS } from "../../limits.ts";
import { namesBetweenBlanks } from "./header.ts";

export interface Row {
  readonly cells: string[];
  readonly line: number;
}

/** Splits lines into rows of cells. It takes the lines from the header on, some at a time. */
export class RowSplitter {
  readonly #file: string;
  readonly #delimiter: string;
  #nextLine: number;
  /** The lines of a row that is not finished, because a quoted cell continues in the next lines. */
  #unfinished: string[] = [];
  #headerCells: number | undefined;

  constructor(file: string, delimiter: string, headerLine: number) {
    this.#file = file;
    this.#delimiter = delimiter;
    this.#nextLine = headerLine;
  }

  rowsOf(lines: string[]): Row[] {
    if (this.#delimiter === " ")
      return lines.map((text) => ({ cells: this.#betweenBlanks(text), line: this.#nextLine++ }));
    return lines.length === 0 ? [] : this.#delimited([...this.#unfinished, ...lines]);
  }

  end(): void {
    if (this.#unfinished.length > 0) this.#failOnQuotes(this.#nextLine, "quoted field unterminated");
  }

  #delimited(lines: string[]): Row[] {
    const text = lines.join("\n");
    const firstLine = this.#nextLine;
    const { data, errors } = Papa.parse<string[]>(`${text}\n`, { delimiter: this.#delimiter, newline: "\n" });
    const hasQuotes = /["']/.test(text);
    // The last row is the empty one after the final line break, or else the one that is unfinished.
    const rows = data.slice(0, -1).map((cells) => {
      const line = this.#nextLine++;
      if (hasQuotes) for (const cell of cells) if (cell.includes("\n")) this.#nextLine += cell.split("\n").length - 1;
      return { line, cells: cells.map(hasQuotes ? unquoted : (cell) => cell.trim()) };
    });
    const error = errors.find(({ code }) => code !== "MissingQuotes");
    if (error) this.#failOnQuotes(rows[error.row ?? 0]?.line ?? this.#nextLine, error.message.toLowerCase());
    this.#unfinished = lines.slice(this.#nextLine - firstLine);
    if (text.length > 2 * LIMITS.lineCharacters) this.end();
    return rows;
  }

  /** Splits a line at its blanks. A time of day stays with its date, unless the header has a column for each. */
  #betweenBlanks(text: string): string[] {
    const cells = this.#headerCells === undefined ? namesBetweenBlanks(text) : text.trim().split(/\s+/);
    this.#headerCells ??= cells.length;
    const clock = cells.length > this.#headerCells ? cells.findIndex((cell) => /^\d\d?:\d\d/.test(cell)) : -1;
    if (clock > 0) cells.splice(clock - 1, 2, `${cells[clock - 1]} ${cells[clock]}`);
    return cells;
  }

  #failOnQuotes(line: number, problem: string): never {
    throw new InputError(this.#file, `line ${line}: ${problem}. Fix the quotes.`);
  }
}

/** Removes the quotes that blanks hid from the parser, and the apostrophe that Excel and altirel put before text. */
function unquoted(cell: string): string {
  return cell
    .trim()
    .replace(/^(["'])(.*)\1$/, "$2")
    .replace(/^'/, "");
}
