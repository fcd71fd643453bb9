// Whether an iteration is still worth its cost.

const ITERATIONS = 4, GAIN = 3;

/** From the residuals so far. */
export function isSlow(residuals: readonly number[]): boolean {
  return (residuals.at(-1 - ITERATIONS) ?? Infinity) < GAIN * residuals.at(-1)!;
}
