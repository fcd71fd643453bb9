// The imposed shear as a function of time. Time is counted in steps, so nothing accumulates.

import type { Scenario } from "../scenario/schema.ts";
import type { Timing } from "../scenario/timing.ts";

export interface Shear {
  /** The whole strain, `domain.initial_strain` included. */
  readonly strain: number;
  readonly shearRate: number;
}

/** The shear after `steps` steps from t = 0; a midpoint is half a step. */
export function shearAt({ domain, flow }: Scenario, timing: Timing, steps: number): Shear {
  const time = Math.min(steps, timing.flowSteps) * timing.step;
  const { strain, shearRate } = whileFlowing(flow ?? {}, time);
  return {
    strain: (domain?.initial_strain ?? 0) + strain,
    shearRate: steps < timing.flowSteps ? shearRate : 0,
  };
}

function whileFlowing(flow: NonNullable<Scenario["flow"]>, time: number): Shear {
  const { frequency, strain_amplitude: amplitude = 0, shear_rate: shearRate = 0 } = flow;
  if (frequency === undefined) return { strain: shearRate * time, shearRate };
  const omega = 2 * Math.PI * frequency;
  return {
    strain: amplitude * Math.sin(omega * time),
    shearRate: amplitude * omega * Math.cos(omega * time),
  };
}
