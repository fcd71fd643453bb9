// Polynomials for Horner's rule on [−1, 1], from Chebyshev interpolation.

import { chebyshevNodes, coefficientMatrix } from "./chebyshev.ts";
import { Matrix } from "./matrix.ts";

const SAMPLES = 32;
let toCoefficients: Matrix | undefined;

/** The first 32 Chebyshev coefficients of a smooth function. */
export function chebyshevSeries(f: (t: number) => number): number[] {
  toCoefficients ??= coefficientMatrix(SAMPLES);
  return toCoefficients.mmul(Matrix.columnVector([...chebyshevNodes(SAMPLES).map(f)])).to1DArray();
}

/** The same polynomial as coefficients of powers of t, the highest first. */
export function hornerCoefficients(series: readonly number[]): number[] {
  const powers = series.map(() => 0);
  let before = [0, 1], now = [1];
  for (const coefficient of series) {
    now.forEach((entry, power) => powers[power] += coefficient * entry);
    const next = [0, ...now].map((entry, power) => 2 * entry - (before[power] ?? 0));
    [before, now] = [now, next];
  }
  return powers.reverse();
}
