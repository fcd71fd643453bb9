// Decides whether a step can be trusted.

import { CONSTANTS } from "../cpu/layout.ts";
import { InstabilityError } from "../errors.ts";
import { columnMaximum } from "./measures.ts";

/** Radians that a tangent may turn in one step. */
const MAX_ROTATION = 1.5;

export function checkStability(measures: Float64Array): void {
  const rotation = columnMaximum(measures, CONSTANTS.ROTATION);
  if (!Number.isFinite(rotation.value)) {
    throw new InstabilityError(`the velocity of fiber ${rotation.fiber} is not a finite number`);
  }
  if (rotation.value > MAX_ROTATION) {
    throw new InstabilityError(
      `fiber ${rotation.fiber} turned by ${rotation.value.toPrecision(2)} radians in one step`,
    );
  }
}
