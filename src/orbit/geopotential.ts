import { GM_M3_S2 } from "../constants.ts";

/** A gravity field, as fully normalised spherical harmonics from degree 2 up. GM is always the IERS value. */
export interface GravityModel {
  readonly name: string;
  readonly radiusM: number;
  readonly degree: number;
  readonly coefficients: readonly (readonly [degree: number, order: number, c: number, s: number])[];
}

/** The Earth's gravitational potential U, positive, at Earth-fixed positions. `comparePass` has an example. */
export class Geopotential {
  readonly degree: number;
  readonly radiusM: number;
  readonly j2: number;
  /** Four numbers for each order m and degree n ≥ m: C, S and the two factors of the recursion. C₂₀ is in `j2` instead. */
  readonly terms: Float64Array;

  constructor({ radiusM, degree, coefficients }: GravityModel) {
    this.degree = degree;
    this.radiusM = radiusM;
    const terms = new Float64Array(this.indexOf(degree, degree) + 4);
    for (let m = 0; m <= degree; m++) {
      terms[this.indexOf(m, m) + 2] = m === 0 ? 1 : Math.sqrt(m === 1 ? 3 : (2 * m + 1) / (2 * m));
      for (let n = m + 1; n <= degree; n++) {
        terms[this.indexOf(n, m) + 2] = Math.sqrt((4 * n * n - 1) / (n * n - m * m));
        terms[this.indexOf(n, m) + 3] =
          n < 2 ? 0 : Math.sqrt(((2 * n + 1) * ((n - 1) ** 2 - m * m)) / ((2 * n - 3) * (n * n - m * m)));
      }
    }
    this.j2 = 0;
    for (const [n, m, c, s] of coefficients) {
      if (n < 2 || n > degree) continue;
      if (n === 2 && m === 0) this.j2 = -Math.sqrt(5) * c;
      else terms.set([c, s], this.indexOf(n, m));
    }
    this.terms = terms;
  }

  /** Where the four `terms` of degree n and order m start. */
  indexOf(n: number, m: number): number {
    return 4 * (m * (this.degree + 1) - (m * (m - 1)) / 2 + n - m);
  }

  /** The whole potential at a position. */
  potentialM2S2(xM: number, yM: number, zM: number): number {
    return this.oblateM2S2(xM, yM, zM) + this.anomalyM2S2(xM, yM, zM);
  }

  /** The point mass and the flattening: GM/r·[1 − J2·(R/r)²·(3 sin²φ − 1)/2]. */
  oblateM2S2(xM: number, yM: number, zM: number): number {
    const perR2 = 1 / (xM * xM + yM * yM + zM * zM);
    const flattening = this.j2 * this.radiusM * this.radiusM * perR2 * (1.5 * zM * zM * perR2 - 0.5);
    return GM_M3_S2 * Math.sqrt(perR2) * (1 - flattening);
  }

  /**
   * All other terms of GM/r·Σ (R/r)ⁿ·P̄ₙₘ(sin φ)·(Cₙₘ cos mλ + Sₙₘ sin mλ) (IERS Conventions 2010, equation 6.1), by
   * the column recursion of the Legendre functions. cosᵐφ·e^(imλ) is ((x + iy)/r)ᵐ, so the poles are no special case.
   */
  anomalyM2S2(xM: number, yM: number, zM: number): number {
    const { radiusM, degree, terms } = this;
    const perR2 = 1 / (xM * xM + yM * yM + zM * zM);
    const scale = radiusM * perR2;
    const qSin = zM * scale;
    const q2 = radiusM * scale;
    let real = 1;
    let imaginary = 0;
    let sectoral = 1;
    let total = 0;
    for (let m = 0, k = 0; m <= degree; m++) {
      sectoral *= terms[k + 2];
      let older = 0;
      let legendre = sectoral;
      let sumC = terms[k] * legendre;
      let sumS = terms[k + 1] * legendre;
      k += 4;
      for (let n = m + 1; n <= degree; n++, k += 4) {
        const next = terms[k + 2] * qSin * legendre - terms[k + 3] * q2 * older;
        older = legendre;
        legendre = next;
        sumC += terms[k] * legendre;
        sumS += terms[k + 1] * legendre;
      }
      total += sumC * real + sumS * imaginary;
      const turned = (real * xM - imaginary * yM) * scale;
      imaginary = (real * yM + imaginary * xM) * scale;
      real = turned;
    }
    return GM_M3_S2 * Math.sqrt(perR2) * total;
  }
}
