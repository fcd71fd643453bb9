// Decides whether a step can be trusted.
//
// Tangents stay unit, so an unstable run need not overflow: it can settle into a large zigzag from
// step to step, with a stress that looks plausible.

import { InstabilityError } from "../../errors.ts";
import { formatNumber } from "../../format.ts";
import { columnMaximum } from "../system/measures.ts";
import { REVERSAL } from "./layout.ts";
import { ROTATION, SPEED, STRETCH } from "../../fiber/layout.ts";

/** Radians that a tangent may turn in one step. */
const MAX_ROTATION = 1.5;
/** The largest | |dX/ds| − 1 |. The paper's network reaches 0.02. */
const MAX_STRETCH = 0.25;
/** In radians or fiber lengths. Fibers that touch in a stable run reach about half of this. */
const ZIGZAG = 0.1;
/** A reversal of the flow turns every fiber back once; only an instability does it step after step. */
const MAX_ZIGZAG_STEPS = 5;

/** Takes the number of zigzag steps in a row before this one, and returns the number with it. */
export function checkStability(measures: Float64Array, zigzagSteps: number): number {
  const rotation = columnMaximum(measures, ROTATION);
  const speed = columnMaximum(measures, SPEED);
  if (!Number.isFinite(rotation.value + speed.value)) {
    const { fiber } = Number.isFinite(speed.value) ? rotation : speed;
    throw new InstabilityError(`the velocity of fiber ${fiber} is not a finite number`);
  }
  if (rotation.value > MAX_ROTATION) {
    throw new InstabilityError(
      `fiber ${rotation.fiber} turned by ${formatNumber(rotation.value, 2)} radians in one step`,
    );
  }
  const stretch = columnMaximum(measures, STRETCH);
  if (stretch.value > MAX_STRETCH) {
    throw new InstabilityError(
      `fiber ${stretch.fiber} is kinked more sharply than its nodes can resolve`,
    );
  }
  const reversal = columnMaximum(measures, REVERSAL);
  if (reversal.value <= ZIGZAG) return 0;
  if (zigzagSteps + 1 < MAX_ZIGZAG_STEPS) return zigzagSteps + 1;
  throw new InstabilityError(
    `fibers have swung back and forth for ${MAX_ZIGZAG_STEPS} steps in a row, ` +
      `fiber ${reversal.fiber} the most`,
  );
}
