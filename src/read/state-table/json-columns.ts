import { InputError } from "../../errors.ts";
import { LIMITS, overLimit } from "../../limits.ts";
import { type ColumnMeaning, isVectorName, meaningOf, POSITION_ROLES } from "./columns.ts";
import { type Column, StateTable } from "./table.ts";

/** Keys and array indices, from the top down. */
export type JsonPath = (string | number)[];

/** pandas keys rows by their index, which is a number or a date. */
const isRowKey = (step: string | number): boolean => typeof step === "number" || /^\d/.test(step);

interface Gathered {
  /** The keys above the row, which tell the table from other lists in the file. */
  readonly parent: string;
  readonly name: string;
  readonly cells: Map<string | number, string>;
}

/**
 * Turns the values of a JSON file into columns, whatever its shape. A value's row is the first index or row key in its
 * path, and its column is named by the keys around that: so records, columns, pandas' orients and MATLAB's structs
 * all come to the same table.
 */
export class JsonColumns {
  readonly #file: string;
  readonly #gathered = new Map<string, Gathered | null>();
  /** Values outside any list: metadata, or the one row of a file with one object. */
  readonly #loose = new Map<string, Gathered | null>();

  constructor(file: string) {
    this.#file = file;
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

  readonly #vectorNames = new Map<string, boolean>();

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
      // pandas' split orient has rows of bare values under "data", and lists of "columns" and "index".
      const wanted = meaningOf(name) !== undefined || /^(\d+|columns|index)$/.test(name);
      into.set(key, wanted ? { parent: parent.join("/"), name, cells: new Map() } : null);
    }
    const cells = into.get(key)?.cells.set(row, value.trim());
    if (cells && cells.size > LIMITS.orbitStates)
      throw overLimit(this.#file, "the orbit has too many states", LIMITS.orbitStates);
  }

  /** `topLevelValues` is over 1 for JSON Lines. */
  table(topLevelValues: number): StateTable {
    const loose = [...this.#loose.values()].filter((column) => column !== null);
    const listed = this.#withSplitNames([...this.#gathered.values()].filter((column) => column !== null));
    const isX = ({ name }: Gathered): boolean => meaningOf(name)?.role === "x";
    const [x, otherX] = listed.some(isX) ? listed.filter(isX) : loose.filter(isX);
    if (!x)
      throw new InputError(
        this.#file,
        "no list in its JSON has x, y and z. Give objects with time, x, y, z, vx, vy and vz.",
      );
    if (
      (otherX && otherX.parent !== x.parent && !isVectorName(otherX.parent)) ||
      (listed.includes(x) && topLevelValues > 1)
    ) {
      throw new InputError(
        this.#file,
        "its JSON has several lists of states. Give each its own file, or join them with a satellite field.",
      );
    }
    const found = listed.includes(x) ? listed.filter(({ parent }) => parent === x.parent) : loose;
    const rows = [...new Set(found.flatMap(({ cells }) => [...cells.keys()]))];
    const columnOf = (name: string, meaning: ColumnMeaning, cells: string[]): Column => ({ ...meaning, name, cells });
    const columns = found.flatMap(({ name, cells }) => {
      const meaning = meaningOf(name);
      return meaning
        ? [
            columnOf(
              name,
              meaning,
              rows.map((row) => cells.get(row) ?? ""),
            ),
          ]
        : [];
    });
    const index = listed.find(({ name }) => name === "index");
    if (
      !columns.some(({ role }) => role === "time" || role === "date" || role === "year") &&
      (index || typeof rows[0] === "string")
    ) {
      columns.push(
        columnOf(
          "index",
          { role: "time" },
          rows.map((row) => index?.cells.get(row) ?? String(row)),
        ),
      );
    }
    const stated =
      found === loose ? {} : Object.fromEntries(loose.map(({ name, cells }) => [meaningOf(name)?.role, cells.get(0)]));
    return new StateTable(
      this.#file,
      columns,
      rows.map((_, k) => k + 1),
      "record",
      stated,
    );
  }

  /** Gives the bare values of each row the names that a "columns" list has for them. */
  #withSplitNames(gathered: Gathered[]): Gathered[] {
    const names = gathered.find(({ name }) => name === "columns")?.cells;
    return gathered.map((column) => ({
      ...column,
      name: (/^\d+$/.test(column.name) && names?.get(Number(column.name))) || column.name,
    }));
  }
}
