/**
 * The gravity field beyond J2 as a circular orbit meets it: the real part of Σ Uₖₘ·exp j(k·u + m·Λ), with u the argument
 * of latitude and Λ the Earth-fixed longitude of the ascending node. It is Kaula's expansion for e = 0, with a Fourier
 * transform over u in place of his inclination functions.
 */
import { EARTH_RADIUS_M, GM_M3_S2, J2, RAD_PER_DEG } from "../constants.ts";
import { type Complex, complexSeries, phasor, polynomialAt } from "../numeric/complex.ts";
import type { MeanElements } from "./elements.ts";
import type { Geopotential } from "./geopotential.ts";

export interface FieldWave {
  /** The number of cycles in a revolution, from −degree to degree. */
  readonly k: number;
  /** The order, from 0 to the degree. */
  readonly m: number;
  /** Uₖₘ, summed over the degrees n. */
  readonly potentialM2S2: Complex;
  /** The same sum with each degree taken n times. */
  readonly degreeWeightedM2S2: Complex;
}

/** Lists the waves up to `degree`, which is at least 2. They include the difference between the field's J2 and the constant. */
export function fieldWaves(field: Geopotential, orbit: MeanElements, degree: number): FieldWave[] {
  // Degree n has no wave faster than n cycles in a revolution, so this many points give the transform exactly.
  const points = 2 * degree + 1;
  const { plain, weighted } = ordersAround(field, orbit, degree, points);
  const waves: FieldWave[] = [];
  for (let k = -degree; k <= degree; k++) {
    const turn = phasor((-2 * Math.PI * k) / points);
    const at = (series: Float64Array): Complex => polynomialAt(series, turn);
    for (let m = 0; m <= degree; m++)
      waves.push({ k, m, potentialM2S2: at(plain[m]), degreeWeightedM2S2: at(weighted[m]) });
  }
  return waves;
}

/**
 * For each order m, GM/a·Σ (R/a)ⁿ·P̄ₙₘ(sin φ)·(Cₙₘ − j·Sₙₘ)·exp jmλ at even steps of u around the orbit whose node is at
 * Greenwich, divided by the number of steps. The recursion is that of `Geopotential.anomalyM2S2`.
 */
function ordersAround(
  field: Geopotential,
  { semiMajorAxisM, inclinationDeg }: MeanElements,
  degree: number,
  points: number,
): Record<"plain" | "weighted", Float64Array[]> {
  const [plain, weighted] = [complexSeries(degree + 1, points), complexSeries(degree + 1, points)];
  const { terms } = field;
  const highest = Math.min(degree, field.degree);
  const q = field.radiusM / semiMajorAxisM;
  const extraJ2 = field.j2 * q * q - J2 * (EARTH_RADIUS_M / semiMajorAxisM) ** 2;
  const scaleM2S2 = GM_M3_S2 / semiMajorAxisM / points;
  const tilt = phasor(inclinationDeg * RAD_PER_DEG);
  for (let point = 0; point < points; point++) {
    const u = phasor((2 * Math.PI * point) / points);
    const sinLat = u.im * tilt.im;
    let real = scaleM2S2;
    let imaginary = 0;
    let sectoral = 1;
    for (let m = 0; m <= highest; m++) {
      let at = field.indexOf(m, m);
      sectoral *= terms[at + 2];
      let older = 0;
      let legendre = sectoral;
      let sumC = m === 0 ? -extraJ2 * (1.5 * sinLat * sinLat - 0.5) : terms[at] * legendre;
      let sumS = terms[at + 1] * legendre;
      let weightedC = (m === 0 ? 2 : m) * sumC;
      let weightedS = m * sumS;
      for (let n = m + 1; n <= highest; n++) {
        at += 4;
        const next = terms[at + 2] * q * sinLat * legendre - terms[at + 3] * q * q * older;
        older = legendre;
        legendre = next;
        sumC += terms[at] * legendre;
        sumS += terms[at + 1] * legendre;
        weightedC += n * terms[at] * legendre;
        weightedS += n * terms[at + 1] * legendre;
      }
      plain[m][2 * point] = sumC * real + sumS * imaginary;
      plain[m][2 * point + 1] = sumC * imaginary - sumS * real;
      weighted[m][2 * point] = weightedC * real + weightedS * imaginary;
      weighted[m][2 * point + 1] = weightedC * imaginary - weightedS * real;
      const turned = q * (real * u.re - imaginary * u.im * tilt.re);
      imaginary = q * (real * u.im * tilt.re + imaginary * u.re);
      real = turned;
    }
  }
  return { plain, weighted };
}
