// The θ of one fiber's step: that of ../stiffness.ts, or more when the fast bending modes have been
// struck, since θ = 1/2 would leave them ringing.

import type { F64s } from "../../../engine/kernels/arrays";
import type { Step } from "../layout";

/** While forces jump, which makes the step of first order anyway. It halves the ringing each step. */
const JUMPY_THETA: f64 = 2.0 / 3.0;
/** A shape that is given with this much bend, to a fiber of this decay, would ring under θ = 1/2. */
const RINGING_BEND: f64 = 0.01;
const RINGING_DECAY: f64 = 0.002;
/** As a share of that of an arc with the same bend. */
const END_CURVATURE: f64 = 0.3;

export function thetaOf(step: Step, fiber: i32): f64 {
  const theta = step.stiffness.theta[fiber];
  if (step.history == 0 && (theta > 0.5 || startsBent(step, fiber))) return 1;
  return step.jumpy ? max(theta, JUMPY_THETA) : theta;
}

/** A fiber that has found its own shape is straight at its free ends. One that was given need not be. */
function startsBent(step: Step, fiber: i32): bool {
  if (step.stiffness.decay[fiber] <= RINGING_DECAY) return false;
  const ops = step.fibers.operators, tangents = step.now.tangents.from(3 * ops.row * fiber);
  const turn = max(
    distance(tangents, ops.row, 0, 1),
    distance(tangents, ops.row, ops.nodes - 2, ops.nodes - 1),
  );
  const whole = bend(step, tangents);
  return whole > RINGING_BEND && turn > END_CURVATURE * whole * 2 * ops.ramp[1];
}

function distance(tangents: F64s, row: i32, p: i32, q: i32): f64 {
  const x = tangents[p] - tangents[q], y = tangents[row + p] - tangents[row + q];
  const z = tangents[2 * row + p] - tangents[2 * row + q];
  return sqrt(x * x + y * y + z * z);
}

/** The largest distance of a tangent from the middle one. */
export function bend(step: Step, tangents: F64s): f64 {
  const nodes = step.fibers.operators.nodes, row = step.fibers.operators.row;
  let most = 0.0;
  for (let p = 0; p < nodes; p++) most = max(most, distance(tangents, row, p, nodes >> 1));
  return most;
}
