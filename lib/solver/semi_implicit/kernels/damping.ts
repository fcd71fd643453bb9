// The θ of one fiber's step: that of ../stiffness.ts, or more when the fast bending modes have been
// struck, since θ = 1/2 would leave them ringing.

import type { F64s } from "../../../engine/kernels/arrays";
import { fieldSize, innerProduct } from "../../../fiber/kernels/fields";
import type { Step } from "../layout";

/** While forces jump, which makes the step of first order anyway. It halves the ringing each step. */
const JUMPY_THETA: f64 = 2.0 / 3.0;
/** A shape that is given with this much bend, to a fiber of this decay, would ring under θ = 1/2. */
const RINGING_BEND: f64 = 0.01;
const RINGING_DECAY: f64 = 0.002;

export function thetaOf(step: Step, fiber: i32): f64 {
  const theta = step.stiffness.theta[fiber];
  if (step.history == 0 && (theta > 0.5 || startsBent(step, fiber))) return 1;
  return step.jumpy ? max(theta, JUMPY_THETA) : theta;
}

/** Before the very first step there are no earlier tangents. */
function startsBent(step: Step, fiber: i32): bool {
  const size = fieldSize(step.fibers), before = step.before.tangents.from(size * fiber);
  return step.stiffness.decay[fiber] > RINGING_DECAY && innerProduct(before, before, size) == 0 &&
    bend(step, step.now.tangents.from(size * fiber)) > RINGING_BEND;
}

/** The largest distance of a tangent from the middle one. */
export function bend(step: Step, tangents: F64s): f64 {
  const nodes = step.fibers.operators.nodes, row = step.fibers.operators.row;
  const middle = tangents.from(nodes >> 1);
  let most = 0.0;
  for (let p = 0; p < nodes; p++) {
    const x = tangents[p] - middle[0], y = tangents[row + p] - middle[row];
    const z = tangents[2 * row + p] - middle[2 * row];
    most = max(most, x * x + y * y + z * z);
  }
  return sqrt(most);
}
