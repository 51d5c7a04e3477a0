import { InputError, quoted } from "../../errors.ts";
import type { ColumnMeaning, Role } from "./column-names.ts";

export interface Column extends ColumnMeaning {
  readonly name: string;
  /** Trimmed; empty where there is no value. */
  readonly cells: readonly string[];
}

/** A file's rows from the top, a batch at a time, so that its text is never held whole. No batch is empty. */
export type Batches = () => Iterable<StateTable>;

/** Some rows of a CSV or JSON file: the columns that have a meaning, still as text. */
export class StateTable {
  constructor(
    readonly file: string,
    readonly columns: readonly Column[],
    /** The line or record number of each row. */
    readonly places: readonly number[],
    readonly placeName: "line" | "record",
    /** What a title or a metadata field says: its `timeScale`, `frame` or `satellite`. */
    readonly stated: Partial<Record<Role, string>>,
  ) {}

  all(role: Role): Column[] {
    return this.columns.filter((column) => column.role === role);
  }

  /** Refuses two columns with this meaning. */
  only(role: Role): Column | undefined {
    const [first, second] = this.all(role);
    if (second)
      this.fail(`the columns ${quoted(first.name)} and ${quoted(second.name)} both mean ${role}. Keep one of them.`);
    return first;
  }

  /** The one value that a column gives for the whole table. `above` is that of earlier rows. */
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
