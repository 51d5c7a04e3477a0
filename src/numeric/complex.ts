export interface Complex {
  readonly re: number;
  readonly im: number;
}

/** The complex number e^(j·angle). */
export function phasor(angleRad: number): Complex {
  return { re: Math.cos(angleRad), im: Math.sin(angleRad) };
}

/** Σ cₖ·zᵏ by Horner's rule. The coefficients are pairs of real and imaginary parts, the constant term first. */
export function polynomialAt(coefficients: Float64Array, z: Complex): Complex {
  const { re: zRe, im: zIm } = z;
  let re = 0;
  let im = 0;
  for (let k = coefficients.length - 2; k >= 0; k -= 2) {
    const next = re * zRe - im * zIm + coefficients[k];
    im = re * zIm + im * zRe + coefficients[k + 1];
    re = next;
  }
  return { re, im };
}

/** Makes `count` lists of `length` complex zeros each, as `polynomialAt` takes them. They share one buffer. */
export function complexSeries(count: number, length: number): Float64Array[] {
  const all = new Float64Array(2 * count * length);
  return Array.from({ length: count }, (_, k) => all.subarray(2 * k * length, 2 * (k + 1) * length));
}
