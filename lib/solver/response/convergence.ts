// When a frequency is solved. `share` is the lesser of G′ and G″ over the modulus of a network that
// could not give way, which is what the relative residual is measured against.
//
// The stress errs by the residual times that modulus at worst, and the solver aims for as much while
// it gains quickly. What is slow to go lies where fibers touch, and bears far less on the stress.

import { isSlow } from "../krylov/progress.ts";

const AIM = 0.03;
const ROUNDING = 1e-11;

/** On the paper's network, with full hydrodynamics, this residual leaves errors of about `accuracy`. */
export function enough(accuracy: number, share: number): number {
  return Math.max(accuracy * Math.min(1, 5 * Math.sqrt(share)), ROUNDING);
}

export function isDone(residuals: readonly number[], accuracy: number, share: number): boolean {
  const residual = residuals.at(-1)!;
  if (!(residual > Math.max(accuracy * Math.min(AIM, share), ROUNDING))) return true;
  return residual <= enough(accuracy, share) && isSlow(residuals.slice(1));
}
