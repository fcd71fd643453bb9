import { loadScenario } from "../../lib/scenario/load.ts";
import { Stepper } from "../../lib/solver/stepper.ts";

export const ACTIN = { length: 2, radius: 0.002, bending_stiffness: 0.01 };

/** A model and its starting state from scenario tables. */
export function system(tables, options = {}) {
  return loadScenario({ time: { step: 1e-3, end: 1 }, ...tables }, options);
}

export const atRest = (dt) => () => ({ dt, shearRate: 0, strain: 0 });
export const steady = (dt, rate = 1) => (n) => ({
  dt,
  shearRate: rate,
  strain: rate * (n + 0.5) * dt,
});
export const oscillating = (dt, amplitude = 0.1, omega = 2 * Math.PI) => (n) => ({
  dt,
  shearRate: amplitude * omega * Math.cos(omega * (n + 0.5) * dt),
  strain: amplitude * Math.sin(omega * (n + 0.5) * dt),
});

/** Takes `steps` steps in a flow, and returns the reports and the last state. */
export async function simulate({ model, configuration }, flow, steps, threads = 1) {
  const stepper = await Stepper.create(model, configuration, { threads });
  try {
    const reports = [];
    for (let n = 0; n < steps; n++) reports.push(await stepper.step(flow(n)));
    return { reports, ...stepper.configuration(), lambda: stepper.constraintForce() };
  } finally {
    stepper.close();
  }
}

export const stressOf = (report, entry = 1) =>
  report.constraintStress[entry] + report.bendingStress[entry] + report.linkStress[entry];

export const largest = (values) => values.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
export const largestDifference = (a, b) => largest(Array.from(a, (x, i) => x - b[i]));
