// Sums and extremes over the fibers of what the kernels measured, in a fixed order.

import { CONSTANTS } from "../cpu/layout.ts";
import type { StepReport, Stress } from "./step_types.ts";

const { MEASURES } = CONSTANTS;

export function columnSum(measures: Float64Array, column: number): number {
  let sum = 0;
  for (let at = column; at < measures.length; at += MEASURES) sum += measures[at];
  return sum;
}

/** The largest value of a column and its fiber. A NaN counts as larger than any number. */
export function columnMaximum(
  measures: Float64Array,
  column: number,
): { value: number; fiber: number } {
  let best = column;
  for (let at = column; at < measures.length; at += MEASURES) {
    if (measures[at] <= measures[best]) continue;
    best = at;
    if (Number.isNaN(measures[at])) break;
  }
  return { value: measures[best], fiber: (best - column) / MEASURES };
}

export type FiberSummary = Omit<
  StepReport,
  "gmresIterations" | "gmresResiduals" | "hydroEvaluations" | "phaseSeconds"
>;

export function summarizeFibers(measures: Float64Array, volume: number): FiberSummary {
  const stress = (first: number): Stress =>
    Array.from({ length: 9 }, (_, entry) => 0 - columnSum(measures, first + entry) / volume);
  return {
    constraintStress: stress(CONSTANTS.CONSTRAINT_STRESS),
    bendingStress: stress(CONSTANTS.BENDING_STRESS),
    linkStress: stress(CONSTANTS.LINK_STRESS),
    meanSpeed: columnSum(measures, CONSTANTS.SPEED) / (measures.length / MEASURES),
    maxSpeed: columnMaximum(measures, CONSTANTS.SPEED).value,
    inextensibilityError: columnMaximum(measures, CONSTANTS.STRETCH).value,
    chebyshevTail: columnMaximum(measures, CONSTANTS.CHEBYSHEV_TAIL).value,
  };
}
