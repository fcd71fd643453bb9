// Fibers that a steady force carries along for ever, where the scenario expects them to come to rest.

import { Clusters } from "../clusters.ts";
import { formatNumber } from "../format.ts";
import { fiberCount, type Model, perFiber } from "../model.ts";
import type { Findings } from "./findings.ts";
import type { Scenario } from "./schema.ts";

/** Forces that cancel to this share of their sizes are balanced. */
const ROUNDING = 1e-9;

/** Links can hold forces against each other, so each linked cluster is judged by its sum. */
export function checkSteadyForces(
  { spectrum, time }: Scenario,
  model: Model,
  findings: Findings,
): void {
  const at = model.groups.findIndex((group) => group.forceDensity.some(Boolean));
  if (at < 0 || !spectrum && time.relax === 0) return;
  const clusters = new Clusters(fiberCount(model));
  model.links?.fiberA.forEach((a, link) => clusters.join(a, model.links!.fiberB[link]));
  const forces = perFiber(
    model,
    3,
    ({ forceDensity, length }) => forceDensity.map((f) => f * length),
  );
  const sums = new Float64Array(forces.length), sizes = new Float64Array(forces.length);
  forces.forEach((force, entry) => {
    const to = 3 * clusters.rootOf(Math.floor(entry / 3)) + entry % 3;
    sums[to] += force;
    sizes[to] += Math.abs(force);
  });
  const entry = sums.findIndex((sum, entry) => Math.abs(sum) > ROUNDING * sizes[entry]);
  if (entry < 0) return;
  const key = `fibers.${at}.force_density`, { forceDensity } = model.groups[at];
  const net = `leaves a net force of ${formatNumber(sums[entry])} along ${"xyz"[entry % 3]} on ` +
    `fiber ${Math.floor(entry / 3)} and those linked to it, so they never come to rest`;
  if (spectrum) {
    const cure = "remove the force, or measure the moduli with [flow]";
    findings.refuse(key, forceDensity, `${net}, which [spectrum] needs; ${cure}`);
  } else {
    const effect = "it moves them all through time.relax, under local drag, before t = 0";
    findings.warn(key, forceDensity, `${net}: ${effect}`);
  }
}
