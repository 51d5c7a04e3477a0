/** Finds the columns of a table in JSON of any shape. */
import { InputError } from "../../errors.ts";
import { LIMITS, overLimit } from "../../limits.ts";
import { isVectorName, POSITION_ROLES, type TableKind } from "./column-names.ts";
import { isTimeRole } from "./header.ts";
import { PackedCells } from "./packed-cells.ts";
import { type Batches, StateTable } from "./table.ts";

/** The place of a value in a JSON file: its keys and array indices, from the top down. */
export type JsonPath = (string | number)[];

/** Whether a step of a path names a row. pandas uses a row's index as its key, and that is a number or a date. */
const isRowKey = (step: string | number): boolean => typeof step === "number" || /^\d/.test(step);

interface Gathered {
  /** The keys above the rows. They tell the table from other lists in the file. */
  readonly parent: string;
  readonly name: string;
  readonly cells: PackedCells;
}

/**
 * Sorts the values of a JSON file into columns. The first index or row key in a value's path gives its row, and the
 * keys around that name its column. So a list of records, an object of columns, every "orient" of pandas and a MATLAB
 * struct all give the same table.
 */
export class JsonColumns {
  readonly #file: string;
  readonly #kind: TableKind;
  readonly #gathered = new Map<string, Gathered | null>();
  /** The values outside any list. They are metadata, or the only row of a file that holds one object. */
  readonly #loose = new Map<string, Gathered | null>();
  readonly #vectorNames = new Map<string, boolean>();
  /** The number of each row that has a key and no index. Such rows are numbered in the order of the file. */
  readonly #rowOfKey = new Map<string, number>();
  readonly #keys = new PackedCells();

  constructor(file: string, kind: TableKind) {
    this.#file = file;
    this.#kind = kind;
  }

  add(path: JsonPath, value: string): void {
    const [top, ...steps] = path;
    const at = steps.findIndex(
      (step, k) => isRowKey(step) && !(k === steps.length - 1 && this.#isAxis(steps[k - 1], step)),
    );
    if (at < 0) this.#put(this.#loose, [], steps, top, value);
    else if (at === steps.length - 1 || (at === steps.length - 2 && this.#isAxis(steps[at - 1], steps[at + 1]))) {
      this.#put(
        this.#gathered,
        steps.slice(0, Math.max(at - 1, 0)),
        [...steps.slice(Math.max(at - 1, 0), at), ...steps.slice(at + 1)],
        steps[at],
        value,
      );
    } else this.#put(this.#gathered, steps.slice(0, at), steps.slice(at + 1), steps[at], value);
  }

  #isAxis(name: string | number | undefined, index: string | number): boolean {
    if (typeof name !== "string" || typeof index !== "number" || index > 2) return false;
    if (!this.#vectorNames.has(name)) this.#vectorNames.set(name, isVectorName(name));
    return this.#vectorNames.get(name) === true;
  }

  #put(
    into: Map<string, Gathered | null>,
    parent: JsonPath,
    steps: JsonPath,
    row: string | number,
    value: string,
  ): void {
    const key = `${parent.join("/")}\n${steps.join("/")}`;
    if (!into.has(key)) {
      if (into.size >= LIMITS.headerEntries)
        throw overLimit(this.#file, "its JSON has too many different keys", LIMITS.headerEntries);
      const [before, last] = [steps.at(-2), steps.at(-1) ?? ""];
      const leaf = this.#isAxis(before, last) ? POSITION_ROLES[last as number] : String(last);
      const name = typeof before === "string" && isVectorName(before) ? `${before} ${leaf}` : leaf;
      // With orient="split", pandas writes rows without names under "data", and lists called "columns" and "index".
      const wanted = this.#kind.meaningOf(name) !== undefined || /^(\d+|columns|index)$/.test(name);
      into.set(key, wanted ? { parent: parent.join("/"), name, cells: new PackedCells() } : null);
    }
    const cells = into.get(key)?.cells;
    if (!cells) return;
    const index = typeof row === "number" ? row : this.#rowOf(row);
    if (index >= LIMITS.orbitStates) throw overLimit(this.#file, "the table has too many rows", LIMITS.orbitStates);
    cells.set(index, value.trim());
  }

  #rowOf(key: string): number {
    const row = this.#rowOfKey.get(key) ?? this.#rowOfKey.size;
    if (row < this.#rowOfKey.size) return row;
    // The key is copied, because a slice of a string would keep the whole string in memory.
    this.#rowOfKey.set(Buffer.from(key).toString(), row);
    this.#keys.set(row, key);
    return row;
  }

  /** Returns the table that was collected. `topLevelValues` is more than 1 for JSON Lines. */
  batches(topLevelValues: number): Batches {
    const [file, { meaningOf, required, wanted, example }] = [this.#file, this.#kind];
    const loose = [...this.#loose.values()].filter((column) => column !== null);
    const listed = this.#withSplitNames([...this.#gathered.values()].filter((column) => column !== null));
    const isX = ({ name }: Gathered): boolean => meaningOf(name)?.role === required[0];
    const [x, otherX] = listed.some(isX) ? listed.filter(isX) : loose.filter(isX);
    if (!x) throw new InputError(file, `no list in its JSON has ${wanted}. Give objects with ${example}.`);
    if (
      (otherX && otherX.parent !== x.parent && !isVectorName(otherX.parent)) ||
      (listed.includes(x) && topLevelValues > 1)
    ) {
      throw new InputError(
        file,
        "its JSON has several lists of states. Give each its dataPages file, or join them with a satellite field.",
      );
    }
    const found = listed.includes(x) ? listed.filter(({ parent }) => parent === x.parent) : loose;
    const columns = found.flatMap(({ name, cells }) => {
      const meaning = meaningOf(name);
      return meaning ? [{ ...meaning, name, cells }] : [];
    });
    const index = listed.find(({ name }) => name === "index")?.cells ?? this.#keys;
    const indexColumn =
      index.pageCount > 0 && !columns.some(({ role }) => isTimeRole(role))
        ? [{ role: "time" as const, name: "index", cells: index }]
        : [];
    const stated =
      found === loose
        ? {}
        : Object.fromEntries(loose.map(({ name, cells }) => [meaningOf(name)?.role, cells.page(0)[0]]));
    this.#rowOfKey.clear();

    return function* () {
      let records = 0;
      for (let page = 0; columns.some(({ cells }) => page < cells.pageCount); page++) {
        const pages = [...columns, ...indexColumn].map((column) => ({ ...column, cells: column.cells.page(page) }));
        const dataPages = pages.slice(0, columns.length);
        const rows = [...Array(PackedCells.PAGE_ROWS).keys()].filter((row) =>
          dataPages.some(({ cells }) => typeof cells[row] === "string"),
        );
        const filled = pages.map((column) => ({ ...column, cells: rows.map((row) => column.cells[row] ?? "") }));
        const places = rows.map(() => ++records);
        if (rows.length > 0) yield new StateTable(file, filled, places, "record", stated);
      }
    };
  }

  /** Names the columns that have only a number, if the file has a list called "columns". */
  #withSplitNames(gathered: Gathered[]): Gathered[] {
    const names = gathered.find(({ name }) => name === "columns")?.cells.page(0);
    return gathered.map((column) => ({
      ...column,
      name: (/^\d+$/.test(column.name) && names?.[Number(column.name)]) || column.name,
    }));
  }
}
