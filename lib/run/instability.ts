// The report of a run that went unstable: where, what was seen, and what to change.

import { InstabilityError } from "../errors.ts";
import { formatNumber } from "../format.ts";
import { hasInterFiber } from "../model.ts";
import type { Scenario } from "../scenario/schema.ts";
import type { StepRecord } from "./types.ts";

export function explainInstability(
  seen: InstabilityError,
  scenario: Scenario,
  { phase, step, time }: Pick<StepRecord, "phase" | "step" | "time">,
): InstabilityError {
  const where = phase === "relax"
    ? `step ${step} of the relaxation`
    : `step ${step} (t = ${formatNumber(time, 6)})`;
  const cures = curesFor(scenario, phase === "relax").map((cure) => `\n  - ${cure}`);
  return new InstabilityError(
    `the run went unstable at ${where}: ${seen.message}.\nWhat to change:${cures.join("")}`,
    { cause: seen },
  );
}

function curesFor(scenario: Scenario, isRelaxing: boolean): string[] {
  const { fluid, numerics, time } = scenario, isImplicit = time.scheme === "implicit";
  const moreNodes = `If fibers bend sharply, raise numerics.nodes from ${numerics.nodes}.`;
  // Implicit steps shorten by themselves, so what stops them is most often a bend.
  const cures = isImplicit
    ? [
      moreNodes,
      `Lower time.accuracy from ${time.accuracy}, say to ${formatNumber(time.accuracy / 10)}.`,
    ]
    : [...semiImplicitCures(scenario, isRelaxing), moreNodes];
  if (!isRelaxing && hasInterFiber(fluid.hydrodynamics)) {
    cures.push(
      `If it recurs at the same time with a ${
        isImplicit ? "lower time.accuracy" : "shorter step"
      }, ` +
        "fibers have overlapped, where slender body " +
        'theory fails. Use thinner fibers, or fluid.hydrodynamics = "intra-fiber".',
    );
  }
  return cures;
}

function semiImplicitCures(scenario: Scenario, isRelaxing: boolean): string[] {
  const { fluid, links, linkers, numerics, time } = scenario;
  const key = isRelaxing ? "relax_step" : "step";
  const why = links || linkers ? "; links are explicit, so stiff or dense ones limit the step" : "";
  const cures = [
    'Set time.scheme = "implicit", which is stable at any step.',
    `Shorten time.${key} from ${time[key]}, say to ${formatNumber(time[key] / 2)}${why}.`,
  ];
  const iterations = numerics.gmres_iterations;
  if (!isRelaxing && fluid.hydrodynamics !== "local" && iterations !== "converge") {
    const more = iterations === "auto" ? '"converge"' : '"auto", or a larger number';
    cures.push(`Raise numerics.gmres_iterations from ${iterations} to ${more}.`);
  }
  return cures;
}
