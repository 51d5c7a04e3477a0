/** The budget's sums as a receipt stores them: little-endian doubles, in base64. docs/store.md has the layout. */
import { endianness } from "node:os";
import { type Block, KNOT_SUMS, TERMS } from "../../src/compare/budget/blocks.ts";
import { KNOTS_M } from "../../src/compare/budget/model.ts";
import { zeros } from "../../src/numeric/arrays.ts";
import { viewOf } from "../../src/read/bytes/byte-source.ts";

const ALL_KNOT_SUMS = KNOTS_M.length * KNOT_SUMS;
/** A block begins with five numbers: its start, end and duration, its first stored knot sum (or −1), and their count. */
const HEAD = 5;
const PRODUCTS_AT = HEAD + TERMS;
const KNOTS_AT = PRODUCTS_AT + TERMS * TERMS;

const littleEndian = (bytes: Buffer): Buffer => (endianness() === "LE" ? bytes : bytes.swap64());

export function encodeBlocks(blocks: readonly Block[]): string {
  const values = new Float64Array(blocks.length * (KNOTS_AT + ALL_KNOT_SUMS));
  let at = 0;
  for (const { startS, endS, durationS, origin, products, knots } of blocks) {
    // The wave heights of a few minutes lie near only a few knots, so the zeros at both ends are not stored.
    const first = knots.findIndex(Boolean);
    const used = knots.slice(first, knots.findLastIndex(Boolean) + 1);
    values.set([startS, endS, durationS, first, used.length], at);
    values.set(origin, at + HEAD);
    values.set(products, at + PRODUCTS_AT);
    values.set(used, at + KNOTS_AT);
    at += KNOTS_AT + used.length;
  }
  return littleEndian(Buffer.from(values.buffer, 0, 8 * at)).toString("base64");
}

/** Reads stored sums. It gives undefined if the text is damaged. */
export function decodeBlocks(text: string): Block[] | undefined {
  const bytes = Buffer.from(text, "base64");
  const view = viewOf(bytes);
  let at = 0;
  function fill(numbers: number[], start = 0, end = numbers.length): number[] {
    for (let k = start; k < end; k++, at += 8) numbers[k] = view.getFloat64(at, true);
    return numbers;
  }
  const blocks: Block[] = [];
  while (at < bytes.length) {
    if (at + 8 * KNOTS_AT > bytes.length) return undefined;
    const [startS, endS, durationS, first, used] = fill(zeros(HEAD));
    const origin = fill(zeros(TERMS));
    const products = fill(zeros(TERMS * TERMS));
    if (!(used >= 0 && first + used <= ALL_KNOT_SUMS && at + 8 * used <= bytes.length)) return undefined;
    const knots = first < 0 ? [] : fill(zeros(ALL_KNOT_SUMS), first, first + used);
    blocks.push({ startS, endS, durationS, origin, products, knots });
  }
  return blocks;
}
