import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { chebyshevNodes, integrationMatrix } from "../../lib/spectral/chebyshev.ts";
import { alongFibers } from "../../lib/spectral/matrix.ts";
import { createSimulation } from "../../mod.ts";
import cases from "../reference/small_cases.json" with { type: "json" };
import { ACTIN } from "../solver/support.ts";

export const THREE_SHEARED = cases["three-sheared"].scenario;
const { links, ...network } = cases["small-network"].scenario;
export const SMALL_NETWORK = {
  ...network,
  links: { ...links, file: fileURLToPath(new URL("../reference/links.csv", import.meta.url)) },
};

/** Ten linked fibers in a box that is not a cube. */
export const FEW_LINKED = {
  seed: 4,
  fluid: { viscosity: 0.8, hydrodynamics: "local" },
  domain: { box: [2, 1.7, 2.2] },
  fibers: [{ ...ACTIN, length: 1.5, bending_stiffness: 0.05, count: 10 }],
  links: { stiffness: 0.7, rest_length: 0.45, count: 60 },
  numerics: { nodes: 12 },
};

export const implicit = (time) => ({ scheme: "implicit", ...time });

/** Runs to the end on one thread. */
export async function run(scenario, options = {}) {
  using simulation = await createSimulation(scenario, { backend: "cpu", threads: 1, ...options });
  const records = [];
  await simulation.run((record) => records.push(record));
  const { warnings } = simulation;
  return { records, ...simulation.fibers(), moduli: simulation.moduli(), warnings };
}

/** One fiber in the xy plane, centred on the origin, whose tangent is at `angle(η)` to the x axis. */
export function curve(length, nodes, angle) {
  const eta = [...chebyshevNodes(nodes)];
  const tangents = Float64Array.from(
    eta.flatMap((x) => [Math.cos(angle(x)), Math.sin(angle(x)), 0]),
  );
  const integral = integrationMatrix(nodes, eta).subRowVector(integrationMatrix(nodes, [0]));
  return { tangents, positions: alongFibers(integral.mul(length / 2), tangents) };
}

export function assertNear(found, expected, share, label = "") {
  assert(
    Math.abs(found / expected - 1) <= share,
    `${label} ${found} is not within ${share} of ${expected}`,
  );
}
