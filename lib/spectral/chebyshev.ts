// Chebyshev grids on η ∈ [−1, 1], in ascending order, and the operators between their values and
// series coefficients. Arclength is s = L (η + 1) / 2.

import { Matrix } from "./matrix.ts";

/** The first-kind grid, which leaves out the ends. It is exactly antisymmetric. */
export function chebyshevNodes(n: number): Float64Array {
  return Float64Array.from({ length: n }, (_, p) => Math.sin(Math.PI * (2 * p + 1 - n) / (2 * n)));
}

/** Entry (p, k) is T_k(points[p]), by T_{k+1} = 2η T_k − T_{k−1}: coefficients → values. */
export function evaluationMatrix(points: ArrayLike<number>, terms: number): Matrix {
  const matrix = new Matrix(points.length, terms);
  for (let p = 0; p < points.length; p++) {
    let before = points[p], now = 1;
    for (let k = 0; k < terms; k++) {
      matrix.set(p, k, now);
      [before, now] = [now, 2 * points[p] * now - before];
    }
  }
  return matrix;
}

/** Values on the first-kind grid → coefficients, by discrete orthogonality. */
export function coefficientMatrix(n: number): Matrix {
  return evaluationMatrix(chebyshevNodes(n), n).transpose().mul(2 / n).mulRow(0, 0.5);
}

/** Values on the first-kind grid of n nodes → values of their interpolant at `points`. */
export function interpolationMatrix(n: number, points: ArrayLike<number>): Matrix {
  return evaluationMatrix(points, n).mmul(coefficientMatrix(n));
}

/** Coefficients → coefficients of d/dη: T_k′ = 2k (T_{k−1} + T_{k−3} + …), with T_0 halved. */
export function seriesDerivative(terms: number): Matrix {
  const matrix = new Matrix(terms, terms);
  for (let k = 1; k < terms; k++) {
    for (let j = k - 1; j >= 0; j -= 2) matrix.set(j, k, j === 0 ? k : 2 * k);
  }
  return matrix;
}

/**
 * Coefficients → the `terms` + 1 coefficients of an antiderivative with no T_0 term:
 * ∫T_k = T_{k+1} / 2(k + 1) − T_{k−1} / 2(k − 1).
 */
export function seriesIntegral(terms: number): Matrix {
  const matrix = new Matrix(terms + 1, terms);
  for (let k = 0; k < terms; k++) {
    matrix.set(k + 1, k, k === 0 ? 1 : 1 / (2 * (k + 1)));
    if (k > 1) matrix.set(k - 1, k, -1 / (2 * (k - 1)));
  }
  return matrix;
}

/** Values → values of d/dη on the first-kind grid. */
export function differentiationMatrix(n: number): Matrix {
  return evaluationMatrix(chebyshevNodes(n), n).mmul(seriesDerivative(n))
    .mmul(coefficientMatrix(n));
}

/** Values on the first-kind grid → ∫ dη of their interpolant from −1 to each of `points`. */
export function integrationMatrix(n: number, points: ArrayLike<number>): Matrix {
  return evaluationMatrix(points, n + 1).subRowVector(evaluationMatrix([-1], n + 1))
    .mmul(seriesIntegral(n)).mmul(coefficientMatrix(n));
}

/** Clenshaw–Curtis (Fejér) weights of the first-kind grid. They sum to 2. */
export function quadratureWeights(n: number): Float64Array {
  return Float64Array.from(integrationMatrix(n, [1]).getRow(0));
}
