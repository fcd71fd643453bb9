// How a step of a given length treats each fiber's bending.
//
// The *decay* z is Δt times the rate of the fiber's slowest bending mode. Bending is taken at
// X + θ Δt U. The paper's θ = 1/2 multiplies every mode that is much faster than the step by −1, so
// it never dies. Past SUPPLE, θ goes over to 1/(1 + e^−z), which makes that factor −e^−z: all modes
// then die about as fast as the slowest.

import { type Fibers, SLOWEST_MODE } from "../../fiber/layout.ts";
import type { Step } from "./layout.ts";

/** Up to this decay a fiber takes the paper's step. */
const SUPPLE = 0.25;
/**
 * A stiffer fiber is given this decay. It then bends by 1/RIGID of what its load would move it in one
 * step, and the rounding in κ X_ssss, which grows as z N⁸, stays out of its motion and its stress.
 */
const RIGID = 1e4;

/** Fits `step.stiffness` and `step.fibers` to `step.dt`, from the true `fibers`. */
export function fitStiffness(fibers: Fibers, step: Step): void {
  const { dt, stiffness } = step;
  const { count, bendingScale, dragCoefficients, dragScale, operators: { row, nodes } } = fibers;
  for (let fiber = 0; fiber < count; fiber++) {
    const mobility = dragCoefficients[row * fiber + (nodes >> 1)] / dragScale;
    const decay = -dt * SLOWEST_MODE * bendingScale[fiber] * mobility;
    step.fibers.bendingScale[fiber] = decay > RIGID
      ? -RIGID / (dt * SLOWEST_MODE * mobility)
      : bendingScale[fiber];
    stiffness.decay[fiber] = Math.min(decay, RIGID);
    stiffness.theta[fiber] = 1 / (1 + Math.exp(-Math.max(0, decay - SUPPLE ** 2 / decay)));
  }
}
