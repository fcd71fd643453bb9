// The Fourier coefficients of periodic signals, by weighted least squares:
//
//   y(θ) ≈ c + Σ_h (a_h sin hθ + b_h cos hθ) + Σ_k p_k u^k,
//
// where the trend in u, the sample's place from −1 to 1, is optional.
//
// Without it, on evenly spaced samples that fill a cycle, this is the discrete Fourier sum. Where the
// period is no multiple of the step, that sum would leak c into a_h and b_h; the fit does not.

import { Matrix, solve } from "../spectral/matrix.ts";

export interface Harmonic {
  readonly sin: number;
  readonly cos: number;
}

export class HarmonicFit {
  readonly #harmonics: number;
  readonly #degree: number;
  readonly #gram: number[][];
  /** One column a signal. */
  readonly #moments: number[][];
  /** The first sample, taken off all of them so that a large c costs no digits. */
  #offsets?: readonly number[];

  /** It needs 2 `harmonics` + 1 + `degree` samples at least. */
  constructor(harmonics: number, signals: number, degree: number = 0) {
    const size = 2 * harmonics + 1 + degree;
    const zeros = (columns: number): number[][] =>
      Array.from({ length: size }, () => new Array(columns).fill(0));
    this.#harmonics = harmonics;
    this.#degree = degree;
    this.#gram = zeros(size);
    this.#moments = zeros(signals);
  }

  add(angle: number, weight: number, values: readonly number[], place: number = 0): void {
    const offsets = this.#offsets ??= values;
    const basis = [1];
    for (let h = 1; h <= this.#harmonics; h++) basis.push(Math.sin(h * angle), Math.cos(h * angle));
    for (let k = 1; k <= this.#degree; k++) basis.push(place ** k);
    basis.forEach((term, i) => {
      basis.forEach((other, j) => this.#gram[i][j] += weight * term * other);
      values.forEach((value, j) => this.#moments[i][j] += weight * term * (value - offsets[j]));
    });
  }

  /** For each signal, its harmonics from the first on. */
  result(): Harmonic[][] {
    const solution = solve(new Matrix(this.#gram), new Matrix(this.#moments));
    return solution.transpose().to2DArray().map((terms) =>
      Array.from(
        { length: this.#harmonics },
        (_, h) => ({ sin: terms[2 * h + 1], cos: terms[2 * h + 2] }),
      )
    );
  }
}
