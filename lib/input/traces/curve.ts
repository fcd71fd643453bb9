// A curve X(η) = Σ c_k T_k(η), with x, y, z of c_k at 3k, and the places on it that points lie near.

import { chebyshevNodes, coefficientMatrix, seriesIntegral } from "../../spectral/chebyshev.ts";

export class Curve {
  /** X and dX/dη where the curve was last evaluated. */
  readonly point: Float64Array = new Float64Array(3);
  readonly slope: Float64Array = new Float64Array(3);

  constructor(readonly series: Float64Array) {}

  /** Clenshaw's recurrence and its derivative. Returns the speed |dX/dη|. */
  evaluate(eta: number): number {
    const { series, point, slope } = this;
    for (let d = 0; d < 3; d++) {
      let b1 = 0, b2 = 0, d1 = 0, d2 = 0;
      for (let at = series.length - 3 + d; at > 2; at -= 3) {
        const b = series[at] + 2 * eta * b1 - b2, derivative = 2 * (b1 + eta * d1) - d2;
        b2 = b1, b1 = b, d2 = d1, d1 = derivative;
      }
      point[d] = series[d] + eta * b1 - b2;
      slope[d] = b1 + eta * d1 - d2;
    }
    return Math.sqrt(slope[0] ** 2 + slope[1] ** 2 + slope[2] ** 2);
  }

  /** The way along the tangent, from the last evaluation, to the foot of point i. */
  along(points: Float64Array, i: number, speed: number): number {
    let sum = 0;
    for (let d = 0; d < 3; d++) sum += (points[3 * i + d] - this.point[d]) * this.slope[d];
    return speed > 0 ? sum / speed : 0;
  }
}

/** The arclength of curves from η = −1, as a series of its own. */
export class Arclength {
  readonly #grid: Float64Array;
  /** Speeds on the grid → coefficients of their integral. */
  readonly #operator: Float64Array;
  readonly #series: Float64Array;

  constructor(samples: number) {
    this.#grid = chebyshevNodes(samples);
    const operator = seriesIntegral(samples).mmul(coefficientMatrix(samples));
    this.#operator = Float64Array.from(operator.to1DArray());
    this.#series = new Float64Array(samples + 1);
  }

  measure(curve: Curve): void {
    const speeds = this.#grid.map((eta) => curve.evaluate(eta)), series = this.#series.fill(0);
    for (let k = 0, at = 0; k < series.length; k++) {
      for (let q = 0; q < speeds.length; q++) series[k] += this.#operator[at++] * speeds[q];
    }
    series[0] -= this.at(-1);
  }

  at(eta: number): number {
    const series = this.#series;
    let b1 = 0, b2 = 0;
    for (let k = series.length - 1; k > 0; k--) {
      const b = series[k] + 2 * eta * b1 - b2;
      b2 = b1, b1 = b;
    }
    return series[0] + eta * b1 - b2;
  }

  /** The η at arclength s, by false position: the speed is close to constant. */
  inverse(s: number): number {
    let low = -1, high = 1, below = 0, above = this.at(1), eta = 0;
    if (s <= 0 || s >= above) return s <= 0 ? -1 : 1;
    for (let pass = 0; pass < 6 && above > below; pass++) {
      eta = low + (high - low) * (s - below) / (above - below);
      const found = this.at(eta);
      if (found < s) low = eta, below = found;
      else high = eta, above = found;
    }
    return eta;
  }
}
