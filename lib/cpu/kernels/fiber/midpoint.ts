// The configuration at the middle of the step, eq:Xstar: 1.5 now − 0.5 before.

import type { F64s } from "../arrays";
import type { Step } from "../layout";
import { blend, fieldSize } from "./fields";
import { locateAnchors } from "./links";

export function extrapolate(step: Step, fiber: i32, _scratch: F64s): void {
  const size = fieldSize(step), at = size * fiber, lag = 0.5 * step.history;
  const positions = step.midPositions.from(at), tangents = step.midTangents.from(at);
  blend(positions, 1 + lag, step.positions.from(at), -lag, step.oldPositions.from(at), size);
  blend(tangents, 1 + lag, step.tangents.from(at), -lag, step.oldTangents.from(at), size);
  locateAnchors(step, fiber);
}
