/**
 * Finds zeros that are not measurements. A download manager may give a file its full size at once, and fill it with
 * zero bytes. If the download then stops, the file looks whole, and its missing values read as 0 or as their offset.
 */
import type { QuantityRule } from "../../pass/quantities.ts";
import type { ByteSource } from "../bytes/byte-source.ts";

/** A quantity that is never zero is damaged after this many zeros in a row, or after a few if it jumps to them. */
const LONG_RUN = 60;
const SHORT_RUN = 3;
/** A jump, in metres, degrees or seconds. */
const JUMP = 1;
/** A quantity that may be zero for a moment is damaged after this many zeros in a row. */
const VERY_LONG_RUN = 600;
/** Fewer zeros are enough if they end the variable, and the file ends in zero bytes too. */
const TAIL_RUN = 10;
const TAIL_BYTES = 16;

export function endsInZeros(source: ByteSource, bytes = TAIL_BYTES): boolean {
  return source.size >= bytes && source.read(source.size - bytes, bytes).every((byte) => byte === 0);
}

/**
 * Sets false zeros to NaN, together with the value on each side, which may be partly zeroed. Returns 1 for each value
 * that was emptied and 0 for the others, or undefined if none was.
 *
 * @param zero The value that a stored 0 unpacks to.
 */
export function blankFalseZeros(
  source: ByteSource,
  values: Float64Array,
  zero: number,
  rule: QuantityRule["zeros"],
): Float64Array | undefined {
  const isFalse = (from: number, to: number): boolean => {
    const length = to - from;
    if (to === values.length && length >= Math.min(TAIL_RUN, to) && endsInZeros(source)) return true;
    if (rule !== "never") return rule === "briefly" && zero === 0 && length >= VERY_LONG_RUN;
    const jumps = length === values.length || [from - 1, to].some((i) => Math.abs(values[i] - zero) > JUMP);
    return length >= (jumps ? SHORT_RUN : LONG_RUN);
  };
  let emptied: Float64Array | undefined;
  for (let from = values.indexOf(zero), to = from; from >= 0; from = to = values.indexOf(zero, to)) {
    while (values[to] === zero) to++;
    if (!isFalse(from, to)) continue;
    emptied ??= new Float64Array(values.length);
    emptied.fill(1, Math.max(from - 1, 0), to + 1);
    values.fill(Number.NaN, Math.max(from - 1, 0), to + 1);
  }
  return emptied;
}
