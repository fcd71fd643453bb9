// Makes the time stepper that a model asks for.

import type { Configuration, Model } from "../model.ts";
import { ImplicitStepper } from "./implicit/stepper.ts";
import { SemiImplicitStepper } from "./semi_implicit/stepper.ts";
import { FiberSystem, type SystemOptions } from "./system/fiber_system.ts";
import type { Stepper } from "./system/step_types.ts";

export function createStepper(
  model: Model,
  start: Configuration,
  options: SystemOptions,
): Promise<Stepper> {
  const Scheme = model.scheme === "implicit" ? ImplicitStepper : SemiImplicitStepper;
  return FiberSystem.build<Stepper>(model, options, (system) => new Scheme(system, start));
}
