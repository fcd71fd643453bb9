// The imposed shear as a function of time. Time is counted in steps, so nothing accumulates.

import type { Scenario } from "../scenario/schema.ts";
import type { Timing } from "../scenario/timing.ts";
import type { Shear } from "../solver/system/step_types.ts";

/** The shear after `steps` whole steps from t = 0 and a share of the next, as that one sees it. */
export function shearAt(
  { domain, flow }: Scenario,
  timing: Timing,
  steps: number,
  share: number = 0,
): Shear {
  const isFlowing = steps < timing.flowSteps;
  const time = (isFlowing ? steps + share : timing.flowSteps) * timing.step;
  const { strain, shearRate } = whileFlowing(flow ?? {}, time);
  return { strain: (domain?.initial_strain ?? 0) + strain, shearRate: isFlowing ? shearRate : 0 };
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
