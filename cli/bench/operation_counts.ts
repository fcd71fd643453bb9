// Floating-point operations of a semi-implicit step by phase, and of the linear solver by kernel.
// A multiply-add counts as two.

import type { EvaluationWork } from "../../lib/hydro/backend.ts";
import { boxVolume } from "../../lib/sheared_cell.ts";

/** Separation 8, RPY 10, and its product with the force 18; then two polynomials of ten terms. */
const DIRECT_PAIR = 36;
const SPLIT_PAIR = DIRECT_PAIR + 42;

export interface StepSize {
  readonly fibers: number;
  readonly nodes: number;
  readonly evaluations: number;
  readonly work?: EvaluationWork;
}

export function operationsByPhase(size: StepSize): Record<string, number> {
  const { fibers, nodes: n, evaluations, work } = size, unknowns = 2 * n + 1;
  // K, W K and F K on folded rows; the Schur complement; its LU factors.
  const factor = 12 * n * n * (n - 1) + 6 * n * n * unknowns + 6 * n * unknowns ** 2 +
    2 / 3 * unknowns ** 3;
  const solve = 40 * n * n + 2 * unknowns ** 2, advance = 36 * n * n;
  const fiberSolves = fibers * (factor + Math.max(1, evaluations) * solve + advance);
  if (!work) return { "fiber solves": fiberSolves };

  const { splitPairs, directPairs, plan } = work, points = plan ? boxVolume(plan.grid) : 1;
  const stencils = 2 * 3 * 2 * fibers * n * (plan?.width ?? 0) ** 3;
  const transforms = 2 * 3 * 2.5 * points * Math.log2(points);
  const near = evaluations * (SPLIT_PAIR * splitPairs + DIRECT_PAIR * directPairs);
  const far = evaluations * (stencils + transforms);
  return work.traffic
    ? { "fiber solves": fiberSolves, device: near + far }
    : { "fiber solves": fiberSolves, "near field": near, "far field": far };
}

/** For one fiber, without the padding. Implicit steps and spectra share these kernels. */
export function operationsByKernel(n: number): Record<string, number> {
  const unknowns = 2 * n + 1, modes = n - 1;
  return {
    invertBlock: (6 * n * n + 18 * n) * unknowns + 6 * n * unknowns ** 2 + 2 * unknowns ** 3,
    preconditionMove: 2 * unknowns ** 2 + 4 * n * modes + 12 * n * n + 45 * n,
    collectProduct: 12 * n * n + 13 * n * modes + 26 * n,
  };
}
