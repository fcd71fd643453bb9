// Runs a scenario to its end on the CPU, through the public API.

import {
  createSimulation,
  type GeneralScenarioInput,
  type Moduli,
  type Simulation,
  type StepRecord,
} from "../../mod.ts";

/** One thread, since waiting threads spin and would add to the CPU time. No result depends on it. */
export const COMPUTE = { backend: "cpu", threads: 1 } as const;

/** Plain arrays, so that a state can be kept as JSON. */
export interface Shape {
  readonly positions: readonly number[];
  readonly tangents: readonly number[];
}

export interface RunOptions {
  readonly start?: Shape;
  readonly observe?: (record: StepRecord, simulation: Simulation) => void;
}

export async function simulate(
  scenario: GeneralScenarioInput,
  { start, observe }: RunOptions = {},
): Promise<{ last: StepRecord; moduli?: Moduli; shape: Shape }> {
  using simulation = await createSimulation(scenario, { ...COMPUTE, start });
  let last!: StepRecord;
  await simulation.run((record) => {
    last = record;
    observe?.(record, simulation);
  });
  const { positions, tangents } = simulation.fibers();
  return {
    last,
    moduli: simulation.moduli(),
    shape: { positions: [...positions], tangents: [...tangents] },
  };
}
