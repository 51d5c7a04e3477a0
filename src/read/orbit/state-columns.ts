import { LIMITS } from "../../limits.ts";

const NUMBERS = ["taiS", "xM", "yM", "zM", "vxMS", "vyMS", "vzMS", "clockS"] as const;
const FIRST_ROWS = 8;

/**
 * Columns that grow one row at a time. They become the orbit's arrays, so that millions of states are in memory only
 * once.
 */
export class StateColumns {
  length = 0;
  taiS = new Float64Array(FIRST_ROWS);
  xM = new Float64Array(FIRST_ROWS);
  yM = new Float64Array(FIRST_ROWS);
  zM = new Float64Array(FIRST_ROWS);
  vxMS = new Float64Array(FIRST_ROWS);
  vyMS = new Float64Array(FIRST_ROWS);
  vzMS = new Float64Array(FIRST_ROWS);
  clockS = new Float64Array(FIRST_ROWS);
  /** The line or record that each row came from. */
  places = new Uint32Array(FIRST_ROWS);
  marks = new Uint8Array(FIRST_ROWS);

  /** Adds a row, and returns its index. */
  addRow(): number {
    if (this.length === this.taiS.length) this.#grow();
    return this.length++;
  }

  /** Keeps only these rows, in this order. */
  keepRows(rows: Uint32Array): void {
    const scratch = new Float64Array(rows.length);
    for (const key of [...NUMBERS, "places", "marks"] as const) {
      const column = this[key];
      for (let i = 0; i < rows.length; i++) scratch[i] = column[rows[i]];
      column.set(scratch);
    }
    this.length = rows.length;
  }

  /**
   * The system gives memory only to the part that is written, so growing by a large factor is cheap and saves copies.
   */
  #grow(): void {
    const rows = Math.min(4 * this.length, LIMITS.orbitStates);
    for (const key of NUMBERS) this[key] = filled(new Float64Array(rows), this[key]);
    this.places = filled(new Uint32Array(rows), this.places);
    this.marks = filled(new Uint8Array(rows), this.marks);
  }
}

function filled<Column extends Float64Array | Uint32Array | Uint8Array>(larger: Column, values: Column): Column {
  larger.set(values);
  return larger;
}
