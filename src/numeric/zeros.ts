/** Zeros for a small vector or matrix. A plain array of a few hundred numbers is far cheaper to make than a typed one. */
export function zeros(length: number): number[] {
  // With a fraction first, the array holds doubles from the start.
  return new Array<number>(length).fill(0.5).fill(0);
}
