// Penalised least squares for a Chebyshev series through points P_i at given η_i:
//
//   minimise  Q = Σ |X(η_i) − P_i|² + λ ∫ (|X‴|² + |X″|²) dη.
//
// The penalty leaves a line free and barely resists an arc. λ maximises the restricted likelihood of
// the points: with G + λR the normal matrix, K terms, n points and m directions across the curve,
//
//   −2 log L = Q / σ² + m [(n − 2) log σ² + log det(G + λR) − (K − 2) log λ].

import {
  chebyshevNodes,
  evaluationMatrix,
  quadratureWeights,
  seriesDerivative,
} from "../../spectral/chebyshev.ts";

/** What is known of the noise σ in each coordinate. Within these bounds it is estimated. */
export interface NoiseBounds {
  readonly least: number;
  readonly most: number;
}

export interface Smoothed {
  readonly series: Float64Array;
  readonly noise: number;
  /** log₁₀ λ. */
  readonly stiffness: number;
}

/** Bounds on log₁₀ λ, for points whose extent is about 1. */
const SOFTEST = -13, STIFFEST = 5;
/** Where the points cannot tell, the curve that is closer to them wins. */
const TIE_BREAK = 0.01;

export class Smoother {
  readonly #penalty: Float64Array;
  /** Σ T_k(η_i) up to degree 2K − 2, from which G_jk = (M_{j+k} + M_{|j−k|}) / 2. */
  readonly #moments: Float64Array;
  readonly #factor: Float64Array;
  readonly #load: Float64Array;
  readonly #solution: Float64Array;

  constructor(private readonly terms: number) {
    const samples = 2 * terms, roots = Array.from(quadratureWeights(samples), Math.sqrt);
    const derivative = seriesDerivative(terms);
    const second = evaluationMatrix(chebyshevNodes(samples), terms).mulColumnVector(roots)
      .mmul(derivative).mmul(derivative);
    const third = second.mmul(derivative);
    const penalty = second.transpose().mmul(second).add(third.transpose().mmul(third));
    this.#penalty = Float64Array.from(penalty.to1DArray());
    this.#moments = new Float64Array(2 * terms - 1);
    this.#factor = new Float64Array(terms * terms);
    this.#load = new Float64Array(3 * terms);
    this.#solution = new Float64Array(3 * terms);
  }

  /** The search for λ starts from `near`, if that is given. */
  fit(
    points: Float64Array,
    etas: Float64Array,
    across: number,
    bounds: NoiseBounds,
    near?: number,
  ): Smoothed {
    const total = this.#accumulate(points, etas), freedom = across * (etas.length - 2);
    // Two points are a line.
    const softest = freedom > 0 ? SOFTEST : STIFFEST;
    let best = { score: Infinity, stiffness: STIFFEST, noise: bounds.least };
    const isBetter = (stiffness: number): boolean => {
      if (stiffness < softest || stiffness > STIFFEST) return false;
      const logDeterminant = this.#factorise(10 ** stiffness);
      const q = Math.max(0, total - this.#solution.reduce((sum, value) => sum + value * value, 0));
      const noise = Math.max(bounds.least, Math.min(bounds.most, Math.sqrt(q / (freedom || 1))));
      const score = q / noise ** 2 + 2 * freedom * Math.log(noise) + TIE_BREAK * stiffness +
        across * (logDeterminant - (this.terms - 2) * Math.LN10 * stiffness);
      if (score < best.score) best = { score, stiffness, noise };
      return best.score === score;
    };
    if (near !== undefined) isBetter(near);
    else for (let stiffness = SOFTEST; stiffness <= STIFFEST; stiffness += 2) isBetter(stiffness);
    for (const step of [0.5, -0.5]) while (isBetter(best.stiffness + step));
    this.#factorise(10 ** best.stiffness);
    return { series: this.#backSubstitute(), noise: best.noise, stiffness: best.stiffness };
  }

  /** Returns Σ |P_i|². */
  #accumulate(points: Float64Array, etas: Float64Array): number {
    const moments = this.#moments.fill(0), load = this.#load.fill(0), { terms } = this;
    let total = 0;
    for (let i = 0; i < etas.length; i++) {
      const eta = etas[i], x = points[3 * i], y = points[3 * i + 1], z = points[3 * i + 2];
      total += x * x + y * y + z * z;
      for (let k = 0, before = eta, now = 1; k < moments.length; k++) {
        moments[k] += now;
        if (k < terms) {
          load[3 * k] += now * x, load[3 * k + 1] += now * y, load[3 * k + 2] += now * z;
        }
        const next = 2 * eta * now - before;
        before = now, now = next;
      }
    }
    return total;
  }

  /** Cholesky's C Cᵀ = G + λR, with C⁻¹ applied to the load. Returns the log determinant, or NaN. */
  #factorise(lambda: number): number {
    const { terms } = this, factor = this.#factor, moments = this.#moments, y = this.#solution;
    let logDeterminant = 0;
    for (let j = 0; j < terms; j++) {
      const row = j * terms;
      for (let k = 0; k <= j; k++) {
        let sum = (moments[j + k] + moments[j - k]) / 2 + lambda * this.#penalty[row + k];
        for (let q = 0; q < k; q++) sum -= factor[row + q] * factor[k * terms + q];
        factor[row + k] = k < j ? sum / factor[k * terms + k] : Math.sqrt(sum);
      }
      logDeterminant += 2 * Math.log(factor[row + j]);
      for (let d = 0; d < 3; d++) {
        let sum = this.#load[3 * j + d];
        for (let q = 0; q < j; q++) sum -= factor[row + q] * y[3 * q + d];
        y[3 * j + d] = sum / factor[row + j];
      }
    }
    return logDeterminant;
  }

  #backSubstitute(): Float64Array {
    const { terms } = this, factor = this.#factor, series = this.#solution.slice();
    for (let j = terms - 1; j >= 0; j--) {
      for (let d = 0; d < 3; d++) {
        for (let q = j + 1; q < terms; q++) {
          series[3 * j + d] -= factor[q * terms + j] * series[3 * q + d];
        }
        series[3 * j + d] /= factor[j * terms + j];
      }
    }
    return series;
  }
}
