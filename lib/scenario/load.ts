// Loading a scenario from a TOML file or a plain object. Bad input is one `InputError` that lists
// every problem.

import type { LivingModel } from "../kinetics/types.ts";
import { buildLiving } from "./living.ts";
import { draftScenario } from "./resolve.ts";
import type { Scenario, ScenarioInput } from "./schema.ts";
import { fileSource, objectSource, type Source } from "./source.ts";
import { checkSteadyForces } from "./steady_forces.ts";
import { buildSystem, type System } from "./system.ts";
import { isLiving, type Timing, timingOf } from "./timing.ts";

export interface LoadOptions {
  /** Overrides such as "fibers.0.count=50": a TOML value, or else a bare string. */
  readonly set?: readonly string[];
  /** What the paths in an object are relative to. Default: the working directory. */
  readonly directory?: string;
  /** Shorten the step to give a whole number of steps a cycle, 20 at least. */
  readonly fitStep?: boolean;
}

export interface LoadedScenario extends System {
  readonly scenario: Scenario;
  readonly timing: Timing;
  /** Absent unless links come and go or fibers turn over. */
  readonly living?: LivingModel;
  /** What is allowed but doubtful. */
  readonly warnings: readonly string[];
}

/** Checks every key, reads the files, places the fibers and binds the links. */
export function loadScenario(
  input: string | ScenarioInput,
  options: LoadOptions = {},
): LoadedScenario {
  const source = sourceOf(input, options), { findings } = source;
  const draft = draftScenario(source, options);
  const system = buildSystem(draft, findings);
  findings.throwIfRefused();
  const scenario = draft as Scenario;
  checkSteadyForces(scenario, system!.model, findings);
  const living = isLiving(scenario) ? buildLiving(scenario, system!, findings) : undefined;
  findings.throwIfRefused();
  return { ...system!, scenario, timing: timingOf(scenario), living, warnings: findings.warnings };
}

/** Checks the keys alone. Files must exist, but are not read. */
export function resolveScenario(
  input: string | ScenarioInput,
  options: LoadOptions = {},
): Scenario {
  const source = sourceOf(input, options);
  const draft = draftScenario(source, options);
  source.findings.throwIfRefused();
  return draft as Scenario;
}

function sourceOf(input: string | ScenarioInput, { directory = "." }: LoadOptions): Source {
  return typeof input === "string" ? fileSource(input) : objectSource(input, directory);
}
