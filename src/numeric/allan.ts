/**
 * Overlapping Allan deviation from clock offsets (Riley, NIST SP 1065, equation 11):
 * σ²(τ) = ⟨(x(t + 2τ) − 2x(t + τ) + x(t))²⟩ / 2τ², over the triples that exist. It is NaN if there are none.
 */
export function allanDeviation(timesS: Float64Array, offsetsS: Float64Array, tauS: number): number {
  const key = (seconds: number): number => Math.round(seconds * 1000);
  const offsetAt = new Map(Array.from(timesS, (time, i) => [key(time), offsetsS[i]]));
  let sum = 0;
  let count = 0;
  for (const [i, time] of timesS.entries()) {
    const [middle, last] = [1, 2].map((steps) => offsetAt.get(key(time + steps * tauS)) ?? Number.NaN);
    const secondDifference = last - 2 * middle + offsetsS[i];
    if (Number.isNaN(secondDifference)) continue;
    sum += secondDifference ** 2;
    count++;
  }
  return Math.sqrt(sum / count / 2) / tauS;
}
