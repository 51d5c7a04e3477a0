/** The budget's sums as a receipt stores them: little-endian doubles, in base64. docs/store.md has the layout. */
import { endianness } from "node:os";
import { type Block, KNOT_SUMS, TERMS } from "../../src/compare/budget/blocks.ts";
import { KNOTS_M } from "../../src/compare/budget/model.ts";
import { zeros } from "../../src/numeric/zeros.ts";

const ALL_KNOT_SUMS = KNOTS_M.length * KNOT_SUMS;
/** A block's start, end and duration, then where its stored knot sums start (−1 without wave heights) and their number. */
const HEAD = 5;
const PRODUCTS_AT = HEAD + TERMS;
const KNOTS_AT = PRODUCTS_AT + TERMS * TERMS;

const littleEndian = (bytes: Buffer): Buffer => (endianness() === "LE" ? bytes : bytes.swap64());

export function encodeBlocks(blocks: readonly Block[]): string {
  const values = new Float64Array(blocks.length * (KNOTS_AT + ALL_KNOT_SUMS));
  let at = 0;
  for (const { startS, endS, durationS, origin, products, knots } of blocks) {
    // A few minutes meet only a few knots.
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

/** Undefined if the text is damaged. */
export function decodeBlocks(text: string): Block[] | undefined {
  const bytes = Buffer.from(text, "base64");
  const values = zeros(bytes.length >> 3);
  for (let k = 0; k < values.length; k++) values[k] = bytes.readDoubleLE(8 * k);
  const blocks: Block[] = [];
  for (let at = 0; at < values.length; ) {
    const [startS, endS, durationS, first, used] = values.slice(at, at + HEAD);
    if (!(used >= 0 && first + used <= ALL_KNOT_SUMS && at + KNOTS_AT + used <= values.length)) return undefined;
    const knots = zeros(first < 0 ? 0 : ALL_KNOT_SUMS);
    for (let k = 0; k < used; k++) knots[first + k] = values[at + KNOTS_AT + k];
    const origin = values.slice(at + HEAD, at + PRODUCTS_AT);
    blocks.push({ startS, endS, durationS, origin, products: values.slice(at + PRODUCTS_AT, at + KNOTS_AT), knots });
    at += KNOTS_AT + used;
  }
  return blocks;
}
