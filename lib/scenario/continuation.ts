// Scenarios that go on from where another one ended.

import { dirname, join } from "node:path";
import { LINKERS_FILE } from "../input/linkers_file.ts";
import { groupsFromFile } from "./continued_groups.ts";
import type { LoadedScenario } from "./load.ts";
import type { Scenario } from "./schema.ts";

export interface FinalState {
  /** Paths of a run's fibers.csv and links.csv. Its linkers.csv is beside them. */
  readonly fibersFile: string;
  readonly linksFile: string;
  /** The whole strain at which the run ended. */
  readonly strain: number;
}

/** The same scenario, but starting without `relax` from the state that a run of its fibers left. */
export function startingFrom(
  { scenario, model }: Pick<LoadedScenario, "scenario" | "model">,
  { fibersFile, linksFile, strain }: FinalState,
): Scenario {
  const { relax_speed: _, ...time } = scenario.time;
  const next: Scenario = { ...scenario, time: { ...time, relax: 0 } };
  next.fibers = groupsFromFile(scenario.fibers, model, fibersFile).map((group, at) => {
    const { lifetime, region } = scenario.fibers[at];
    return lifetime && region ? { ...group, region } : group;
  });
  if (scenario.linkers) {
    const file = join(dirname(fibersFile), LINKERS_FILE);
    next.linkers = scenario.linkers.map(({ start: _, ...species }) => ({ ...species, file }));
  }
  if (scenario.domain) next.domain = { ...scenario.domain, initial_strain: strain };
  if (scenario.links && model.links) {
    const { count: _, ...links } = scenario.links;
    next.links = { ...links, file: linksFile };
  }
  return next;
}
