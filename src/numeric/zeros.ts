/** Begun as fractions, so that the engine stores it, and its copies, as doubles. */
const ZEROS = Array.from({ length: 1024 }, () => 0.5).fill(0);

/** Zeros for a small vector or matrix. A plain array of a few hundred numbers is far cheaper to make than a typed one. */
export function zeros(length: number): number[] {
  return length <= ZEROS.length ? ZEROS.slice(0, length) : new Array<number>(length).fill(0);
}
