// From a scenario to what the solver takes: a model and its starting configuration.

import type { Lengths } from "../input/centrelines.ts";
import {
  type Configuration,
  type FiberGroup,
  fiberLengths,
  hasInterFiber,
  type Model,
} from "../model.ts";
import { checkLengthsAreGiven, checkOwnLengths, statedLength } from "./fiber_rules.ts";
import type { Findings } from "./findings.ts";
import type { Tracing } from "./group_fibers.ts";
import { placeFibers, threeSides } from "./initial_fibers.ts";
import { makeLinks } from "./initial_links.ts";
import { isTooFarOut, refuseCoinciding } from "./placement_rules.ts";
import { type Scenario, scenarioSchema } from "./schema.ts";
import { checkSize } from "./size_rules.ts";

/** Stands in for a refused table. */
const DEFAULT_TIME = scenarioSchema.shape.time.parse(undefined);

export interface System {
  readonly model: Model;
  readonly configuration: Configuration;
  /** For each group that comes from traces. */
  readonly tracings?: readonly (Tracing | undefined)[];
}

type Physics = Pick<Scenario, "fluid" | "domain" | "flow" | "fibers" | "numerics"> & {
  readonly spectrum?: Scenario["spectrum"];
  readonly time: Pick<Scenario["time"], "scheme" | "accuracy">;
};

/** Goes as far as the draft is sound, so that the faults of files show up with those of keys. */
export function buildSystem(draft: Partial<Scenario>, findings: Findings): System | undefined {
  const { seed, fluid, domain, flow, spectrum, fibers, links, numerics, time = DEFAULT_TIME } =
    draft;
  if (fibers) checkLengthsAreGiven(fibers, findings);
  if (seed === undefined || !fluid || !fibers || !numerics) return undefined;
  if (!findings.sound("fibers", "domain", "numerics.nodes")) return undefined;
  const physics = { fluid, domain, flow, spectrum, fibers, numerics, time };
  const cell = domain && { box: threeSides(domain.box), strain: domain.initial_strain };
  const linkCount = links?.count ?? 0, hasLinksFile = links?.file !== undefined;
  const admit = (counts: readonly number[]): void =>
    checkSize(foreseen(physics, counts), linkCount);
  const placed = placeFibers(
    { groups: fibers, seed, nodes: numerics.nodes, cell, hasLinksFile, admit },
    findings,
  );
  if (!placed) return undefined;

  const { configuration, tracings } = placed,
    model = modelOf(physics, placed.counts, placed.lengths);
  model.groups.forEach(({ lengths }, at) => {
    if (lengths) checkOwnLengths(fibers[at], lengths, `fibers.${at}`, physics, findings);
  });
  if (findings.sound("fibers")) {
    findings.attempt("fibers", undefined, () => checkSize(model, linkCount));
  }
  if (!findings.sound("fibers") || isTooFarOut(configuration.positions, model, findings)) {
    return undefined;
  }
  refuseCoinciding(configuration.positions, model, cell, findings);
  if (!links || !findings.sound("links")) return { model, configuration, tracings };
  const lengths = fiberLengths(model);
  const made = makeLinks(
    links,
    { positions: configuration.positions, lengths, cell },
    seed,
    findings,
  );
  if (made) findings.attempt("links", undefined, () => checkSize(model, made.fiberA.length));
  return { model: made ? { ...model, links: made } : model, configuration, tracings };
}

/** A model to size before the fibers exist. Without their lengths, it is a lower bound. */
function foreseen(physics: Physics, counts: readonly number[]): Model {
  const lengths = physics.fibers.map((group) => statedLength(group) ?? NaN);
  const model = modelOf(physics, counts, lengths);
  const isUnknown = hasInterFiber(model.hydrodynamics) && lengths.some(Number.isNaN);
  return isUnknown ? { ...model, hydrodynamics: "intra-fiber" } : model;
}

function sizeOf(lengths: Lengths): Pick<FiberGroup, "length" | "lengths"> {
  if (typeof lengths === "number") return { length: lengths };
  return { length: lengths.reduce((sum, length) => sum + length) / lengths.length, lengths };
}

function modelOf(
  { fluid, domain, flow, spectrum, fibers, numerics, time }: Physics,
  counts: readonly number[],
  lengths: readonly Lengths[],
): Model {
  const swing = flow?.shear_rate ? Infinity : flow?.strain_amplitude ?? 0;
  return {
    viscosity: fluid.viscosity,
    hydrodynamics: fluid.hydrodynamics,
    box: domain && threeSides(domain.box),
    maxStrain: Math.abs(domain?.initial_strain ?? 0) + swing,
    groups: fibers.map((group, at) => ({
      count: counts[at],
      ...sizeOf(lengths[at]),
      radius: group.radius,
      bendingStiffness: group.bending_stiffness,
      taper: group.taper,
      forceDensity: group.force_density,
    })),
    ...spectrum && { hasSpectrum: true },
    nodes: numerics.nodes,
    tolerance: numerics.tolerance,
    scheme: time.scheme,
    accuracy: time.accuracy,
    gmresIterations: numerics.gmres_iterations,
    gmresTolerance: numerics.gmres_tolerance,
  };
}
