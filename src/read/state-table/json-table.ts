/** Reads a table from JSON or JSON Lines of any shape. */
import { pipeline } from "node:stream/promises";
import Parser from "stream-json/Parser.js";
import { InputError, messageOf } from "../../errors.ts";
import { checkLimit, LIMITS } from "../../limits.ts";
import type { ByteSource } from "../bytes/byte-source.ts";
import { decodeTextChunks, withPauses } from "../bytes/text.ts";
import { isTimeRole, isVectorName, POSITION_ROLES, type TableKind } from "./column-names.ts";
import { type Batches, TextTable } from "./text-table.ts";

const BARE_NAN = /\bNaN(?=\s*[,\]}])/g;
type Token = { readonly name: string; readonly value?: string | boolean | null };

/** Reads the text as a stream, and keeps only the values of the columns that altirel uses. */
export async function jsonBatches(source: ByteSource, kind: TableKind): Promise<Batches> {
  const columns = new JsonColumns(source.name, kind);
  // The first step of a path counts the top-level values. JSON Lines has many of them.
  const path: JsonPath = [0];
  /** How much text has been read since the last whole token. */
  let pending = 0;

  function take({ name, value }: Token): void {
    pending = 0;
    if (name === "keyValue") path[path.length - 1] = String(value);
    else if (name === "startObject" || name === "startArray") {
      checkLimit(source.name, "its JSON is nested too deeply", path.length, LIMITS.jsonDepth);
      path.push(name === "startArray" ? 0 : "");
    } else {
      if (name === "endObject" || name === "endArray") path.pop();
      else columns.add(path, String(value ?? ""));
      if (typeof path.at(-1) === "number") (path[path.length - 1] as number)++;
    }
  }

  /** Yields the text with null in place of NaN. Python writes a missing number as NaN, which JSON forbids. */
  async function* validText(): AsyncGenerator<string> {
    let held = "";
    for await (const chunk of withPauses(decodeTextChunks(source))) {
      // The parser keeps a value in memory until it ends.
      pending += chunk.length;
      checkLimit(source.name, "one value in its JSON has too many characters", pending, LIMITS.jsonValueCharacters);
      const text = held + chunk;
      const cut = Math.max(text.lastIndexOf(",") + 1, text.length - 1024);
      held = text.slice(cut);
      yield text.slice(0, cut).replace(BARE_NAN, "null");
    }
    yield held.replace(BARE_NAN, "null");
  }

  const parser = new Parser({ jsonStreaming: true, packValues: true, streamValues: false });
  parser.on("data", (token: Token) => {
    try {
      if (!parser.destroyed) take(token);
    } catch (error) {
      parser.destroy(error as Error);
    }
  });
  try {
    const closed = new Promise((resolve) => parser.on("close", resolve));
    await Promise.all([pipeline(validText(), parser), closed]);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const place = path.length > 1 ? path.slice(1).join(".").slice(0, 80) : "the top level";
    const problem = `this is not valid JSON (${messageOf(error)}). It may be cut off. Export it again.`;
    throw new InputError(source.name, `value ${Number(path[0]) + 1}, at ${place}: ${problem}`);
  }
  return columns.batches(Number(path[0]));
}

/** The place of a value in a JSON file: its keys and array indices, from the top down. */
type JsonPath = (string | number)[];

/** Whether a step of a path names a row. pandas uses a row's index as its key, and that is a number or a date. */
const isRowKey = (step: string | number): boolean => typeof step === "number" || /^\d/.test(step);

interface Gathered {
  /** The keys above the rows. They tell the table from other lists in the file. */
  readonly parent: string;
  name: string;
  readonly cells: PackedCells;
}

/** The columns found so far. A key that altirel does not use has null. */
type ColumnsByKey = Map<string, Gathered | null>;

/**
 * Sorts the values of a JSON file into columns. The first index or row key in a value's path gives its row, and the
 * keys around that name its column. So a list of records, an object of columns, every "orient" of pandas and a MATLAB
 * struct all give the same table.
 */
class JsonColumns {
  readonly #gathered: ColumnsByKey = new Map();
  /** The values outside any list. They are metadata, or the only row of a file that holds one object. */
  readonly #loose: ColumnsByKey = new Map();
  readonly #vectorNames = new Map<string, boolean>();
  /** The number of each row that has a key and no index. Such rows are numbered in the order of the file. */
  readonly #rowOfKey = new Map<string, number>();
  readonly #keys = new PackedCells();

  constructor(
    readonly file: string,
    readonly kind: TableKind,
  ) {}

  add(path: JsonPath, value: string): void {
    const [top, ...steps] = path;
    const last = steps.length - 1;
    const at = steps.findIndex((step, k) => isRowKey(step) && !(k === last && this.#isAxis(steps[k - 1], step)));
    // In a file that is stored by columns, the column's name stands before the row.
    const isByColumn = at === last || (at === last - 1 && this.#isAxis(steps[at - 1], steps[last]));
    const nameAt = isByColumn ? Math.max(at - 1, 0) : at;
    const name = [...steps.slice(nameAt, at), ...steps.slice(at + 1)];
    if (at < 0) this.#put(this.#loose, [], steps, top, value);
    else this.#put(this.#gathered, steps.slice(0, nameAt), name, steps[at], value);
  }

  #isAxis(name: string | number | undefined, index: string | number): boolean {
    if (typeof name !== "string" || typeof index !== "number" || index > 2) return false;
    if (!this.#vectorNames.has(name)) this.#vectorNames.set(name, isVectorName(name));
    return this.#vectorNames.get(name) === true;
  }

  #put(into: ColumnsByKey, parent: JsonPath, steps: JsonPath, row: string | number, value: string): void {
    const key = `${parent.join("/")}\n${steps.join("/")}`;
    if (!into.has(key)) {
      checkLimit(this.file, "its JSON has too many different keys", into.size + 1, LIMITS.headerEntries);
      const [before, last] = [steps.at(-2), steps.at(-1) ?? ""];
      const leaf = this.#isAxis(before, last) ? POSITION_ROLES[last as number] : String(last);
      const name = typeof before === "string" && isVectorName(before) ? `${before} ${leaf}` : leaf;
      // With orient="split", pandas writes rows without names under "data", and lists called "columns" and "index".
      const wanted = this.kind.meaningOf(name) !== undefined || /^(\d+|columns|index)$/.test(name);
      into.set(key, wanted ? { parent: parent.join("/"), name, cells: new PackedCells() } : null);
    }
    const cells = into.get(key)?.cells;
    if (!cells) return;
    const index = typeof row === "number" ? row : this.#rowOf(row);
    checkLimit(this.file, "the table has too many rows", index + 1, LIMITS.orbitStates);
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
    const { file } = this;
    const { meaningOf, required, wanted, example } = this.kind;
    const loose = [...this.#loose.values()].filter((column) => column !== null);
    const listed = [...this.#gathered.values()].filter((column) => column !== null);
    // A list called "columns" gives names to the columns that have only a number.
    const names = listed.find(({ name }) => name === "columns")?.cells.page(0);
    for (const column of listed) if (/^\d+$/.test(column.name)) column.name = names?.[+column.name] || column.name;
    const isX = ({ name }: Gathered): boolean => meaningOf(name)?.role === required[0];
    const [x, otherX] = listed.some(isX) ? listed.filter(isX) : loose.filter(isX);
    if (!x) throw new InputError(file, `no list in its JSON has ${wanted}. Give objects with ${example}.`);
    const hasSecondList = otherX && otherX.parent !== x.parent && !isVectorName(otherX.parent);
    const advice = "Give each its own file, or join them with a satellite field.";
    if (hasSecondList || (listed.includes(x) && topLevelValues > 1))
      throw new InputError(file, `its JSON has several lists of states. ${advice}`);
    const found = listed.includes(x) ? listed.filter(({ parent }) => parent === x.parent) : loose;
    const columns = found.flatMap(({ name, cells }) => {
      const meaning = meaningOf(name);
      return meaning ? [{ ...meaning, name, cells }] : [];
    });
    const index = listed.find(({ name }) => name === "index")?.cells ?? this.#keys;
    const indexIsTime = index.pageCount > 0 && !columns.some(({ role }) => isTimeRole(role));
    const indexColumn = indexIsTime ? [{ role: "time" as const, name: "index", cells: index }] : [];
    const metadata = found === loose ? [] : loose;
    const stated = Object.fromEntries(metadata.map(({ name, cells }) => [meaningOf(name)?.role, cells.page(0)[0]]));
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
        if (rows.length > 0) yield new TextTable(file, filled, places, "record", stated);
      }
    };
  }
}

type Page = (string | null | undefined)[];

/**
 * A column of text that may have millions of cells. JSON can give its columns one after another, so all must be kept
 * until the file ends. They are packed in pages, because separate strings would fill the heap.
 */
class PackedCells {
  static readonly PAGE_ROWS = 4096;
  readonly #pages: (Page | Buffer | undefined)[] = [];

  get pageCount(): number {
    return this.#pages.length;
  }

  set(row: number, cell: string): void {
    const index = Math.floor(row / PackedCells.PAGE_ROWS);
    // Rows nearly always come in order, so a page is packed when a later one begins. A reopened page stays unpacked.
    const last = this.#pages.length - 1;
    if (index > last && last >= 0) this.#pages[last] = Buffer.from(JSON.stringify(this.#pages[last]));
    const page = this.page(index);
    page[row % PackedCells.PAGE_ROWS] = cell;
    this.#pages[index] = page;
  }

  /** Returns the cells of a page. A cell that was never set is null or undefined. */
  page(index: number): Page {
    const page = this.#pages[index] ?? [];
    return Array.isArray(page) ? page : JSON.parse(page.toString());
  }
}
