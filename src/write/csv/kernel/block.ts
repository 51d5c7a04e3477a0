/**
 * A block of rows under construction. It is filled a column at a time, so that each loop is short and does one thing.
 * Each row grows in a line of its own, and `close` joins the lines.
 */

const LINE_FEED: u8 = 0x0a;

/** The rows of a block are few enough to stay in the processor's nearest cache. */
export const BLOCK_ROWS: u32 = 32;
/** An array that holds, for each row, the address where its next cell goes. */
const ENDS: usize = memory.data(4 * BLOCK_ROWS, 16);

export function endOf(row: u32): usize {
  return load<usize>(4 * row, ENDS);
}

export function setEnd(row: u32, at: usize): void {
  store<usize>(4 * row, at, ENDS);
}

export function open(lines: usize, lineBytes: u32): void {
  for (let row: u32 = 0; row < BLOCK_ROWS; row++) setEnd(row, lines + row * lineBytes);
}

/** Copies the first `rows` lines to `to`, and turns the last comma of each into a line end. Gives the address after them. */
export function close(lines: usize, lineBytes: u32, rows: u32, to: usize): usize {
  let at = to;
  for (let row: u32 = 0; row < rows; row++) {
    const line = lines + row * lineBytes;
    const length = endOf(row) - line;
    for (let k: usize = 0; k < length; k += 32) {
      v128.store(at + k, v128.load(line + k));
      v128.store(at + k, v128.load(line + k, 16), 16);
    }
    at += length;
    store<u8>(at - 1, LINE_FEED);
  }
  return at;
}
