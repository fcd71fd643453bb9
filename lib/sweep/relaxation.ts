// The relaxation that a point starts from, as a run of its own. Its scenario keeps what shapes the
// relaxed network and nothing else, so points share a relaxation exactly when these are equal.

import { threeSides } from "../scenario/initial_fibers.ts";
import { type Scenario, scenarioSchema } from "../scenario/schema.ts";
import { isLiving } from "../scenario/timing.ts";
import { digest } from "./names.ts";
import type { Job } from "./types.ts";

const { shape } = scenarioSchema;
const DEFAULT_SITES = shape.links.unwrap().shape.sites.parse(undefined);

/** Whether the seed changes anything. */
export function isRandom({ fibers, links, linkers }: Scenario): boolean {
  return isLiving({ fibers, linkers }) || fibers.some((group) => group.count !== undefined) ||
    Boolean(links?.count);
}

/** Undefined if the point does not relax. Its input files must be named by their content. */
export function relaxationOf(point: Scenario): Job | undefined {
  const { fluid, domain, fibers, links, linkers, numerics, output } = point;
  const { scheme, accuracy, relax, relax_step, relax_speed } = point.time;
  if (relax === 0) return undefined;
  const physics = {
    seed: isRandom(point) ? point.seed : shape.seed.parse(undefined),
    fluid: { ...fluid, hydrodynamics: "local" as const },
    domain: domain && { ...domain, box: threeSides(domain.box) },
    fibers,
    links: links?.file ? { ...links, sites: DEFAULT_SITES } : links?.count ? links : undefined,
    linkers,
    time: { step: relax_step, end: 0, relax, relax_step, relax_speed },
    numerics: shape.numerics.parse({ nodes: numerics.nodes }),
  };
  // The name leaves out what the semi-implicit step does not use, as stored sweeps expect.
  const isImplicit = scheme === "implicit";
  const time = { ...shape.time.parse(isImplicit ? { scheme, accuracy } : {}), ...physics.time };
  return {
    name: `relax-${digest(JSON.stringify(isImplicit ? { ...physics, time } : physics))}`,
    scenario: {
      ...physics,
      time,
      title: point.title,
      rheology: { discard_cycles: 0 },
      output: { ...output, frame_interval: relax },
    },
  };
}
