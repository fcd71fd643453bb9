// The groups of a scenario, as they are read back from the fibers.csv that its run left.

import type { Model } from "../model.ts";
import type { FiberGroupScenario } from "./schema.ts";

/** Fibers that have their own lengths take them from the file. */
export function groupsFromFile(
  groups: readonly FiberGroupScenario[],
  model: Model,
  file: string,
): FiberGroupScenario[] {
  let first = 0;
  return groups.map(({ radius, bending_stiffness, taper, force_density, lifetime }, at) => {
    const { count, length, lengths } = model.groups[at];
    const file_range = [first, (first += count) - 1] as const;
    const material = { radius, bending_stiffness, taper, force_density, lifetime };
    return { ...lengths ? {} : { length }, ...material, file, file_range };
  });
}
