// The cells in which targets look for fibers. A target must look as far as the longest fiber of a
// grid reaches, so fibers much longer than the rest get a grid of their own.

import type { ScaledProblem } from "../lib/hydro/scaling.ts";
import type { Vec3 } from "../lib/model.ts";
import { boxVolume, largestReducedStrain } from "../lib/sheared_cell.ts";

/** A second grid must leave no more than this share of the tests. */
const WORTHWHILE = 0.7;

export interface CellGrid {
  /** The half length of its longest fiber. */
  readonly half: number;
  readonly cells: Vec3;
  /** How many cells away a fiber's centre can matter. */
  readonly range: Vec3;
  /** Rows of cells that a target searches. */
  readonly rows: number;
}

/** One grid or two, the shorter fibers' first. `reachOf` takes a half length. */
export function cellGrids(problem: ScaledProblem, reachOf: (half: number) => number): CellGrid[] {
  const halves = problem.lengths.map((length) => problem.nodes === 1 ? 0 : length / 2).sort();
  const total = halves.length, longest = halves[total - 1];
  const tests = (short: number): number =>
    short * reachOf(halves[short - 1]) ** 3 + (total - short) * reachOf(longest) ** 3;
  let short = total, fewest = WORTHWHILE * tests(total);
  for (let count = 1; count < total; count++) {
    if (halves[count] === halves[count - 1] || tests(count) >= fewest) continue;
    [short, fewest] = [count, tests(count)];
  }
  return [[short, halves[short - 1]], [total - short, longest]].filter(([count]) => count > 0)
    .map(([count, half]) => ({ half, ...cellGrid(problem, count, reachOf(half)) }));
}

/** Cells of half the reach, or larger where that would leave most of them empty. */
function cellGrid(problem: ScaledProblem, fibers: number, reach: number): Omit<CellGrid, "half"> {
  const box = problem.box!, side = Math.max(0.505 * reach, Math.cbrt(boxVolume(box) / fibers));
  const stretch = [Math.hypot(1, largestReducedStrain(problem.maxStrain, box)), 1, 1];
  const byAxis = (valueOf: (axis: number) => number): Vec3 => [valueOf(0), valueOf(1), valueOf(2)];
  const cells = byAxis((axis) => Math.max(1, Math.floor(box[axis] / side)));
  const range = byAxis((axis) =>
    Math.ceil(1.001 * reach * stretch[axis] * cells[axis] / box[axis])
  );
  return { cells, range, rows: (2 * range[1] + 1) * (2 * range[2] + 1) };
}
