type Page = (string | null | undefined)[];

/**
 * A column of text that may have millions of cells. JSON can give its columns one after another, so all must be kept
 * until the file ends. They are packed in pages, because separate strings would fill the heap.
 */
export class PackedCells {
  static readonly PAGE_ROWS = 4096;
  readonly #pages: (Page | Buffer | undefined)[] = [];

  get pageCount(): number {
    return this.#pages.length;
  }

  set(row: number, cell: string): void {
    const index = Math.floor(row / PackedCells.PAGE_ROWS);
    // Rows nearly always come in order, so a page is packed when a later one begins. A page that is changed again stays
    // unpacked.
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
