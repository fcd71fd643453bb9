// Which grid along a source fiber is fine enough for a target.
//
// The error of an M-point rule falls as exp(−2Ma) when the integrand's complex root lies on the
// Bernstein ellipse of radius exp(a). So a rule fails inside a thin ellipsoid around the fiber, which
// a sphere on each of its nodes covers. This replaces the paper's distances, which hold only for 16
// nodes, ε = 10⁻³ and three digits.

import { chebyshevNodes, interpolationMatrix, quadratureWeights } from "../spectral/chebyshev.ts";
import type { Matrix } from "../spectral/matrix.ts";
import type { HydroProblem } from "./backend.ts";

/** However loose the tolerance, the near quadrature keeps the paper's three digits. */
const LOOSEST = 1e-3;
/** The error is at most this times exp(−2Ma) on the paper's curved test fibers. */
const ERROR_FACTOR = 30;

export interface QuadratureLevel {
  readonly nodes: number;
  /** Values at the fiber's own nodes → values at this level's. */
  readonly resample: Matrix;
  /** On η ∈ [−1, 1]. */
  readonly weights: Float64Array;
  /** A target nearer to node q than radii[q] L/2 + `blendRadius` needs a finer level. */
  readonly radii: Float64Array;
}

/** Within 4b of a centreline the integral gives way to the centreline velocity. */
export function blendRadius({ nodes, sphereRadius }: HydroProblem): number {
  return nodes === 1 ? 0 : 4 * sphereRadius;
}

/** The fiber's own nodes, then two finer grids of whole SIMD vectors. Points have one level. */
export function quadratureLevels({ nodes, tolerance }: HydroProblem): QuadratureLevel[] {
  const fine = Math.max(32, 4 * Math.ceil(nodes / 2));
  const exponent = Math.log(ERROR_FACTOR / Math.min(tolerance, LOOSEST)) / 2;
  return (nodes === 1 ? [1] : [nodes, fine, 3 * fine]).map((count) => {
    const eta = chebyshevNodes(count), a = exponent / count;
    // The ellipse's half-width, and half the gap between nodes, both shrink as √(1 − η²).
    const middle = nodes === 1 ? 0 : Math.hypot(Math.sinh(a), Math.PI / (2 * count));
    return {
      nodes: count,
      resample: interpolationMatrix(nodes, eta),
      weights: quadratureWeights(count),
      radii: eta.map((node) => middle * Math.max(Math.sqrt(1 - node * node), 1.2 * Math.tanh(a))),
    };
  });
}
