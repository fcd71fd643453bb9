// When a frequency is solved. `share` is the lesser of G′ and G″ over the modulus of a network that
// could not give way, which is what the relative residual is measured against.
//
// The stress errs by the residual times that modulus at worst, and the solver aims for as much while
// it gains quickly. What is slow to go lies where fibers touch, and bears far less on the stress.

const AIM = 0.03;
const ROUNDING = 1e-11;
/** Slow is a gain of less than `SLOW_GAIN` over this many iterations. */
const SLOW_ITERATIONS = 4, SLOW_GAIN = 3;

/** On the paper's network, with full hydrodynamics, this residual leaves errors of about `accuracy`. */
export function enough(accuracy: number, share: number): number {
  return Math.max(accuracy * Math.min(1, 5 * Math.sqrt(share)), ROUNDING);
}

export function isDone(residuals: readonly number[], accuracy: number, share: number): boolean {
  const residual = residuals.at(-1)!,
    earlier = residuals.slice(1).at(-1 - SLOW_ITERATIONS) ?? Infinity;
  if (!(residual > Math.max(accuracy * Math.min(AIM, share), ROUNDING))) return true;
  return residual <= enough(accuracy, share) && earlier < SLOW_GAIN * residual;
}
