// Makes the time stepper that a model asks for.

import type { Configuration, Model } from "../model.ts";
import { SemiImplicitStepper } from "./semi_implicit/stepper.ts";
import { FiberSystem, type SystemOptions } from "./system/fiber_system.ts";
import type { Stepper } from "./system/step_types.ts";

export function createStepper(
  model: Model,
  start: Configuration,
  options: SystemOptions,
): Promise<Stepper> {
  return FiberSystem.build(model, options, (system) => new SemiImplicitStepper(system, start));
}
