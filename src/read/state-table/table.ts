/** The form in which the CSV and JSON readers hand over a table: batches of rows, whose cells are still text. */
import { InputError, quoted } from "../../errors.ts";
import type { ColumnMeaning, Role } from "./column-names.ts";

export interface Column extends ColumnMeaning {
  readonly name: string;
  /** The trimmed text of each cell. It is empty where there is no value. */
  readonly cells: readonly string[];
}

/** Reads a file's rows from the top, in batches, so that its whole text is never in memory. No batch is empty. */
export type Batches = () => Iterable<StateTable>;

/** One batch of rows from a CSV or JSON file. It has only the columns that altirel uses. */
export class StateTable {
  constructor(
    readonly file: string,
    readonly columns: readonly Column[],
    /** The line or record number of each row. */
    readonly places: readonly number[],
    readonly placeName: "line" | "record",
    /** The `timeScale`, `frame` or `satellite` that the title or a metadata field gives. */
    readonly stated: Partial<Record<Role, string>>,
  ) {}

  all(role: Role): Column[] {
    return this.columns.filter((column) => column.role === role);
  }

  /** Returns the column with this role, if there is one. A table with two such columns is refused. */
  only(role: Role): Column | undefined {
    const [first, second] = this.all(role);
    if (second)
      this.fail(`the columns ${quoted(first.name)} and ${quoted(second.name)} both mean ${role}. Keep one of them.`);
    return first;
  }

  /** Returns the value of a column that must be the same in every row. `above` is its value in earlier batches. */
  constant(role: "timeScale" | "frame" | "satellite", above?: string): string | undefined {
    const values = [...new Set([above ?? "", ...(this.only(role)?.cells ?? [])])].filter(Boolean);
    if (values.length > 1)
      this.fail(`rows differ in ${role}: ${quoted(values[0])} and ${quoted(values[1])}. Give each its own file.`);
    return values[0];
  }

  fail(problem: string): never {
    throw new InputError(this.file, problem);
  }

  failAt(column: Column, row: number, problem: string): never {
    this.fail(
      `${this.placeName} ${this.places[row]}, column ${quoted(column.name)}: ${quoted(column.cells[row])} ${problem}`,
    );
  }
}

export function firstBatch(file: string, batches: Batches): StateTable {
  const [first] = batches();
  if (!first) throw new InputError(file, "it has a header but no rows. Check how it was exported.");
  return first;
}
