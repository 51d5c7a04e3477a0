/**
 * Replaces the lower triangle of a symmetric matrix (row-major) by its Cholesky factor.
 * Returns false if a column is, to ten digits, a combination of those before it.
 */
export function factorCholesky(matrix: Float64Array, size: number): boolean {
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      const original = matrix[row * size + column];
      let sum = original;
      for (let k = 0; k < column; k++) sum -= matrix[row * size + k] * matrix[column * size + k];
      if (column < row) matrix[row * size + column] = sum / matrix[column * size + column];
      else if (sum > 1e-10 * original) matrix[row * size + row] = Math.sqrt(sum);
      else return false;
    }
  }
  return true;
}

/** Solves L·Lᵀ·x = b in place. */
export function solveCholesky(factor: Float64Array, size: number, b: Float64Array): void {
  for (let row = 0; row < size; row++) {
    for (let k = 0; k < row; k++) b[row] -= factor[row * size + k] * b[k];
    b[row] /= factor[row * size + row];
  }
  for (let row = size - 1; row >= 0; row--) {
    for (let k = row + 1; k < size; k++) b[row] -= factor[k * size + row] * b[k];
    b[row] /= factor[row * size + row];
  }
}

/** The coefficients of the columns that best fit `observed`, over the rows where it is a number. */
export function leastSquares(columns: readonly Float64Array[], observed: Float64Array): Float64Array | undefined {
  const size = columns.length;
  const normal = new Float64Array(size * size);
  const solution = new Float64Array(size);
  for (let i = 0; i < observed.length; i++) {
    if (Number.isNaN(observed[i])) continue;
    for (let row = 0; row < size; row++) {
      solution[row] += columns[row][i] * observed[i];
      for (let k = 0; k <= row; k++) normal[row * size + k] += columns[row][i] * columns[k][i];
    }
  }
  if (!factorCholesky(normal, size)) return undefined;
  solveCholesky(normal, size, solution);
  return solution;
}

/** The residuals of `observed` after its best fit by the columns. */
export function residualsOf(columns: readonly Float64Array[], observed: Float64Array): Float64Array | undefined {
  const fit = leastSquares(columns, observed);
  return fit && observed.map((value, i) => columns.reduce((rest, column, k) => rest - fit[k] * column[i], value));
}

/** Subtracts from y, in place, its least-squares line in x, skipping NaN. Gives the line's slope. */
export function removeLine(x: Float64Array, y: Float64Array): number {
  let count = 0;
  let sumX = 0;
  let sumY = 0;
  for (let i = 0; i < x.length; i++) {
    if (Number.isNaN(y[i])) continue;
    count++;
    sumX += x[i] - x[0];
    sumY += y[i];
  }
  const centreX = x[0] + sumX / count;
  const centreY = sumY / count;
  let xx = 0;
  let xy = 0;
  for (let i = 0; i < x.length; i++) {
    if (Number.isNaN(y[i])) continue;
    xx += (x[i] - centreX) * (x[i] - centreX);
    xy += (x[i] - centreX) * (y[i] - centreY);
  }
  const slope = xx > 0 ? xy / xx : 0;
  for (let i = 0; i < x.length; i++) y[i] -= centreY + slope * (x[i] - centreX);
  return slope;
}
