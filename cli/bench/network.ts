// The benchmark's networks: the paper's, at any size with the same density, built from a seed.

import type { ScenarioInput } from "../../lib/scenario/schema.ts";

export const PAPER_FIBERS = 700;
export const LINKS_PER_FIBER = 12;
const PAPER_BOX = 4;
const STEP = 0.005;

export interface BenchCase {
  readonly fibers: number;
  readonly hydrodynamics: "local" | "full";
  readonly threads: number;
  readonly backend: "auto" | "cpu" | "gpu";
  readonly steps: number;
}

/** One GMRES iteration a step, as in the timing of the authors' program. */
export function benchScenario({ fibers, hydrodynamics, steps }: BenchCase): ScenarioInput {
  return {
    seed: 1,
    fluid: { viscosity: 1, hydrodynamics },
    domain: { box: PAPER_BOX * Math.cbrt(fibers / PAPER_FIBERS) },
    flow: { frequency: 1, strain_amplitude: 0.1 },
    fibers: [{ length: 2, radius: 0.002, bending_stiffness: 0.01, count: fibers }],
    links: { stiffness: 1, rest_length: 0.5, count: LINKS_PER_FIBER * fibers },
    time: { step: STEP, end: steps * STEP },
    numerics: { nodes: 16, gmres_iterations: 1 },
  };
}
