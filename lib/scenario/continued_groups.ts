// The groups of a scenario, as they are read back from the fibers.csv that its run left.

import type { Model } from "../model.ts";
import type { FiberGroupScenario } from "./schema.ts";

export function groupsFromFile(
  groups: readonly FiberGroupScenario[],
  model: Model,
  file: string,
): FiberGroupScenario[] {
  let first = 0;
  return groups.map(({ length, radius, bending_stiffness, taper, force_density, lifetime }, at) => {
    const file_range = [first, (first += model.groups[at].count) - 1] as const;
    return { length, radius, bending_stiffness, taper, force_density, lifetime, file, file_range };
  });
}
