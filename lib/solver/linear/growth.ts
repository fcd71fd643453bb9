// Looks for a mode that grows faster than a given rate.
//
// The Jacobian at that rate is then indefinite, and since the blocks are definite, the preconditioned
// matrix has a negative eigenvalue. It lies apart from the others, where Arnoldi's method finds it
// from a random start. That start favours the fibers whose own blocks are suspect.

import { randomStream } from "../../random.ts";
import { eigenvalues, Matrix, solve } from "../../spectral/matrix.ts";
import type { ForceBalance } from "./force_balance.ts";
import type { LinearSolver } from "./linear_solver.ts";

/** The Jacobian is not exact enough to tell a smaller eigenvalue from that of a free motion. */
const SMALLEST = 1e-4;
/** A start that is solved this well had no part, however small, in such a mode. */
const EXHAUSTED = 1e-5;

/** The share of the fibers that such modes involve; 0 if none was found. */
export async function findGrowingMode(
  rate: number,
  balance: ForceBalance,
  solver: LinearSolver,
  iterations: number,
): Promise<number> {
  const { jacobian } = balance, { scales, rate: usual } = jacobian, random = randomStream(0, 0);
  const suspects = jacobian.isSuspect.reduce((sum, flag) => sum + flag);
  if (suspects === 0 && !balance.system.forces.some((force) => force.addProduct)) return 0;
  const { unknowns } = balance.record.modes;
  const weight = (at: number): number =>
    suspects === 0 || jacobian.isSuspect[Math.floor(at / unknowns)] ? 1 : 0.01;
  jacobian.rate = rate;
  const { hessenberg, combine } = await solver.iterate(
    (output) =>
      scales.forEach((scale, at) => output[at] = scale > 0 ? weight(at) * (random() - 0.5) : 0),
    EXHAUSTED,
    iterations,
  );
  jacobian.rate = usual;
  const weights = negativeRitzVector(hessenberg);
  if (!weights) return 0;
  await balance.precondition(await combine(weights));
  const squares = balance.squaredMoves(), sum = squares.reduce((sum, square) => sum + square);
  const involved = 1 / squares.reduce((total, square) => total + (square / sum) ** 2, 0);
  return Math.max(involved, suspects) / squares.length;
}

/** One whose residual is smaller than itself: a matrix that is not symmetric has false ones too. */
function negativeRitzVector(columns: readonly (readonly number[])[]): number[] | undefined {
  const size = columns.length;
  if (size === 0 || !columns.flat().every(Number.isFinite)) return undefined;
  const matrix = new Matrix(columns.map((column) => columns.map((_, i) => column[i] ?? 0)))
    .transpose();
  for (const { real, imaginary } of eigenvalues(matrix)) {
    if (imaginary !== 0 || real > -SMALLEST) continue;
    const shifted = Matrix.eye(size).mul(-real * (1 + 1e-9)).add(matrix);
    const vector = solve(shifted, Matrix.ones(size, 1));
    vector.div(vector.norm());
    if (Math.abs(columns[size - 1][size] * vector.get(size - 1, 0)) < -real) {
      return vector.to1DArray();
    }
  }
}
