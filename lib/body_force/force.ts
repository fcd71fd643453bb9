// A uniform force per length, such as gravity. It comes from outside, and so has no stress.

import type { ForceFactory } from "../fiber/force.ts";
import { perFiber } from "../model.ts";
import { BodyForce } from "./layout.ts";

export const bodyForce: ForceFactory = ({ model, engine, fibers }) => {
  if (!model.groups.some((group) => group.forceDensity.some(Boolean))) return undefined;
  const perLength = engine.f64(perFiber(model, 3, (fiber) => fiber.forceDensity));
  const job = engine.record(BodyForce, { fibers, perLength });
  return {
    addLoad(_at, { density }): Promise<void> {
      job.density = density;
      return engine.run("forces", "addBodyForce", job, fibers.count);
    },
  };
};
