// From a scenario to what the solver takes: a model and its starting configuration.

import { SHARED_MEMORY_LIMIT } from "../engine/wasm_memory.ts";
import { InputError } from "../errors.ts";
import { formatNumber } from "../format.ts";
import { type Configuration, fiberCount, fiberLengths, type Model } from "../model.ts";
import { estimateMemory } from "../solver/memory_estimate.ts";
import type { Findings } from "./findings.ts";
import { placeFibers, threeSides } from "./initial_fibers.ts";
import { makeLinks } from "./initial_links.ts";
import { MAX_FIBERS } from "../limits.ts";
import { type Scenario, scenarioSchema } from "./schema.ts";

/** Stands in for a refused table. */
const DEFAULT_TIME = scenarioSchema.shape.time.parse(undefined);
const GIBIBYTE = 2 ** 30;

export interface System {
  readonly model: Model;
  readonly configuration: Configuration;
}

type Physics = Pick<Scenario, "fluid" | "domain" | "flow" | "fibers" | "numerics"> & {
  readonly time: Pick<Scenario["time"], "scheme" | "accuracy">;
};

/** Goes as far as the draft is sound, so that the faults of files show up with those of keys. */
export function buildSystem(draft: Partial<Scenario>, findings: Findings): System | undefined {
  const { seed, fluid, domain, flow, fibers, links, numerics, time = DEFAULT_TIME } = draft;
  if (seed === undefined || !fluid || !fibers || !numerics) return undefined;
  if (!findings.sound("fibers", "domain", "numerics.nodes")) return undefined;
  const physics = { fluid, domain, flow, fibers, numerics, time };
  const cell = domain && { box: threeSides(domain.box), strain: domain.initial_strain };
  const admit = (counts: readonly number[]): void =>
    checkSize(modelOf(physics, counts), links?.count ?? 0);
  const placed = placeFibers(
    { groups: fibers, seed, nodes: numerics.nodes, cell, admit },
    findings,
  );
  if (!placed) return undefined;

  const { configuration } = placed, model = modelOf(physics, placed.counts);
  if (!links || !findings.sound("links")) return { model, configuration };
  const lengths = fiberLengths(model);
  const made = makeLinks(
    links,
    { positions: configuration.positions, lengths, cell },
    seed,
    findings,
  );
  if (made) findings.attempt("links", undefined, () => checkSize(model, made.fiberA.length));
  return { model: made ? { ...model, links: made } : model, configuration };
}

function modelOf(
  { fluid, domain, flow, fibers, numerics, time }: Physics,
  counts: readonly number[],
): Model {
  const swing = flow?.shear_rate ? Infinity : flow?.strain_amplitude ?? 0;
  return {
    viscosity: fluid.viscosity,
    hydrodynamics: fluid.hydrodynamics,
    box: domain && threeSides(domain.box),
    maxStrain: Math.abs(domain?.initial_strain ?? 0) + swing,
    groups: fibers.map((group, at) => ({
      count: counts[at],
      length: group.length,
      radius: group.radius,
      bendingStiffness: group.bending_stiffness,
      taper: group.taper,
      forceDensity: group.force_density,
    })),
    nodes: numerics.nodes,
    tolerance: numerics.tolerance,
    scheme: time.scheme,
    accuracy: time.accuracy,
    gmresIterations: numerics.gmres_iterations,
    gmresTolerance: numerics.gmres_tolerance,
  };
}

/** A group whose file has not been read yet counts as empty. */
function checkSize(model: Model, linkCount: number): void {
  const count = fiberCount(model);
  if (count > MAX_FIBERS) {
    throw new InputError(`there are ${count} fibers; the limit is ${MAX_FIBERS}`);
  }
  if (count === 0) return;
  const groups = model.groups.filter((group) => group.count > 0);
  const { sharedBytes } = estimateMemory({ ...model, groups }, linkCount);
  if (sharedBytes < SHARED_MEMORY_LIMIT) return;
  throw new InputError(
    `${count} fibers of ${model.nodes} nodes with ${linkCount} links need about ` +
      `${formatNumber(sharedBytes / GIBIBYTE)} GiB of solver memory; the limit is ` +
      `${SHARED_MEMORY_LIMIT / GIBIBYTE} GiB, so use fewer fibers or nodes, or a lower density`,
  );
}
