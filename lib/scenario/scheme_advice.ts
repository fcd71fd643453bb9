// Which scheme suits a scenario, from the rates that limit the paper's step.

import { dragCoefficients } from "../fiber/local_drag.ts";
import { formatNumber } from "../format.ts";
import { fiberLengths, type Model } from "../model.ts";
import type { LoadedScenario } from "./load.ts";

/** An implicit step costs about this many semi-implicit ones. */
const COST_RATIO = 3;
/** The implicit scheme's rows in a cycle, and about the steps that it takes to bring a network to rest. */
const STEPS_PER_CYCLE = 40, STEPS_TO_REST = 300;

export function schemeAdvice({ scenario, model, timing, living }: LoadedScenario): string {
  const { time, flow, spectrum, linkers = [] } = scenario;
  if (spectrum) return "linear response, which takes no steps in time once the network is at rest";
  const springs = [
    { stiffness: model.links?.stiffness ?? 0, count: model.links?.fiberA.length ?? 0 },
    {
      stiffness: Math.max(0, ...linkers.map(({ stiffness }) => stiffness)),
      count: living?.expectedLinks ?? 0,
    },
  ];
  const stable = longestStableStep(model, springs), isImplicit = time.scheme === "implicit";
  const explicitStep = Math.min(
    stable,
    isImplicit ? Infinity : time.step,
    1 / (STEPS_PER_CYCLE * (flow?.frequency ?? 0)),
    timing.end || Infinity,
  );
  const explicitSteps = (timing.end + time.relax) / Math.min(explicitStep, time.step);
  const implicitRows = flow?.frequency && !living
    ? STEPS_PER_CYCLE * flow.frequency * timing.end
    : timing.steps;
  const implicitSteps = implicitRows +
    (living ? timing.relaxSteps : Math.min(STEPS_TO_REST, time.relax / explicitStep));
  const limit = stable < Infinity
    ? `links hold the semi-implicit step under about ${formatNumber(stable, 1)}`
    : "no links limit the step";
  if (isImplicit) {
    const suits = stable < time.step || explicitSteps > COST_RATIO * implicitSteps;
    return suits
      ? `implicit, which suits it: ${limit}`
      : `implicit; "semi-implicit" may be faster at this step, since ${limit}`;
  }
  if (stable < time.step) return `semi-implicit, but ${limit}; time.scheme = "implicit" suits it`;
  const gain = explicitSteps / (COST_RATIO * implicitSteps);
  return gain > 1.5
    ? `semi-implicit; time.scheme = "implicit" at its default step should be about ${
      formatNumber(gain, 1)
    } times as fast`
    : `semi-implicit, which suits it: ${limit}`;
}

/**
 * An explicit force is stable while Δt times its fastest rate is under 1. That rate is a spring's on a
 * quarter of each of its fibers, or that of all springs together on the busier fibers.
 */
function longestStableStep(
  model: Model,
  springs: readonly { stiffness: number; count: number }[],
): number {
  const lengths = fiberLengths(model), total = lengths.reduce((sum, length) => sum + length);
  const mobility =
    Math.max(...model.groups.map((group) => Math.max(...dragCoefficients(group, model.nodes)))) /
    (4 * Math.PI * model.viscosity);
  const rate = springs.reduce(
    (sum, { stiffness, count }) =>
      sum + (count > 0 ? stiffness * (4 * lengths.length + 3 * count) / total : 0),
    0,
  );
  return 1 / (mobility * rate);
}
