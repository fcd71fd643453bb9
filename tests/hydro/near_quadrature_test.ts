import assert from "node:assert/strict";
import { dragCoefficients } from "../../lib/fiber/local_drag.ts";
import { fiberFlow } from "../../mod.ts";
import { dot, interpolant, nodesOf, norm, plus, unit } from "../../validation/support/curves.ts";
import { lineIntegral, RPY_RADIUS_RATIO } from "../../validation/support/line_integral.ts";
import {
  gaussianPoint,
  randomFiber,
  uniformNumbers,
} from "../../validation/support/random_fibers.ts";
import { triplesOf } from "../oracles/fibers.ts";
import reference from "../reference/one_fiber.json" with { type: "json" };
import { largest, largestDifference } from "../solver/support.ts";

const UNIT_MOBILITY = 1 / (8 * Math.PI);

async function worstError({ positions, tangents }, slenderness, targets) {
  const line = {
    position: interpolant(positions),
    force: interpolant(tangents),
    sphereRadius: RPY_RADIUS_RATIO * 2 * slenderness,
  };
  const source = {
    positions,
    forceDensity: tangents,
    length: 2,
    radius: 2 * slenderness,
    viscosity: UNIT_MOBILITY,
  };
  const found = triplesOf(await fiberFlow({ ...source, points: targets.flat() }));
  return Math.max(...targets.map((target, i) => {
    const exact = lineIntegral(line, target);
    return largestDifference(found[i], exact) / largest(exact);
  }));
}

/** From just past 4b to 0.4 L: beside the fiber, around its tips, and on its axis beyond them. */
function targetsAround({ positions, tangents }, slenderness, random) {
  const position = interpolant(positions),
    tangent = interpolant(tangents),
    nearest = 4.02 * RPY_RADIUS_RATIO * 2 * slenderness;
  return Array.from({ length: 60 }, (_, i) => {
    const eta = i % 3 ? Math.sign(random() - 0.5) : 2 * random() - 1,
      t = unit(tangent(eta)),
      any = gaussianPoint(random);
    const direction = [
      plus(any, t, -dot(any, t)),
      any.map((x) => x * Math.sign(dot(any, t)) * eta),
      t.map((x) => x * eta),
    ][i % 3];
    return plus(
      position(eta),
      unit(direction),
      nearest * (0.8 / nearest) ** (i < 6 ? 0 : random()),
    );
  });
}

for (const slenderness of [1e-2, 1e-3, 1e-4]) {
  Deno.test(`three digits at every distance above 4b, off the tips too, for ε = ${slenderness}`, async () => {
    const random = uniformNumbers(11);
    for (const nodes of [8, 11, 16, 16, 16, 24, 33, 40]) {
      const fiber = randomFiber(random, nodes);
      const error = await worstError(fiber, slenderness, targetsAround(fiber, slenderness, random));
      assert(error < 1e-3, `${nodes} nodes: ${error}`);
    }
  });
}

Deno.test("three digits exactly on the axis of a straight fiber, and between the arms of a hairpin", async () => {
  const along = (shape, nodes) => ({
    positions: nodesOf(nodes).flatMap(shape),
    tangents: nodesOf(nodes).flatMap((eta) => unit(plus(shape(eta + 1e-6), shape(eta - 1e-6), -1))),
  });
  const onAxis = [1.001, 1.004, 1.02, -1.001, -1.1].map((x) => [x, 0, 0]);
  assert(await worstError(along((eta) => [eta, 0, 0], 16), 1e-4, onAxis) < 1e-3);
  // Nearly a full circle, so that a target in the gap is close to both ends; then a loop that crosses itself.
  const ring = along((eta) => [Math.cos(3.1 * eta) / 3.1, Math.sin(3.1 * eta) / 3.1, 0], 32);
  assert(await worstError(ring, 1e-4, [[-0.322, 0, 0.002], [-0.325, 0.004, 0]]) < 1e-3);
  const loop = along((eta) => [Math.cos(4 * eta) / 4, Math.sin(4 * eta) / 4, 0.005 * eta], 40);
  assert(await worstError(loop, 1e-4, [[-0.25, 0, 0], [-0.252, 0.02, 0.001]]) < 1e-3);
});

Deno.test("within 2b the velocity is the fiber's own, as in the authors' program", async () => {
  const { length, radius, viscosity, local_velocity, finite_part_velocity } = reference;
  const positions = reference.positions.flat(), forceDensity = reference.force_density.flat();
  const found = await fiberFlow({
    positions,
    forceDensity,
    length,
    radius,
    viscosity,
    points: positions,
  });
  const expected = local_velocity.flat().map((u, at) => u + finite_part_velocity.flat()[at]);
  assert(largestDifference(found, expected) < 1e-5 * largest(expected));
});

Deno.test("from 2b to 4b it blends linearly into the integral", async () => {
  // A straight fiber under a uniform force has no finite part.
  const radius = 0.002, b = RPY_RADIUS_RATIO * radius, grid = nodesOf(17);
  const positions = grid.flatMap((eta) => [eta, 0, 0]),
    forceDensity = grid.flatMap(() => [1, 2, 0]);
  const c = dragCoefficients({ length: 2, radius, taper: 0.1 }, 17)[8],
    own = [2 * c - 2, 2 * c + 2, 0];
  const line = {
    position: interpolant(positions),
    force: interpolant(forceDensity),
    sphereRadius: b,
  };
  for (const [distance, share] of [[0, 0], [1.9, 0], [2.5, 0.25], [3.5, 0.75], [4, 1]]) {
    const points = [0, 0, distance * b];
    const found = await fiberFlow({
      positions,
      forceDensity,
      length: 2,
      radius,
      viscosity: UNIT_MOBILITY,
      points,
    });
    const expected = plus(own, plus(lineIntegral(line, points), own, -1), share);
    assert(largestDifference(found, expected) < 1e-5 * norm(expected), `at ${distance} b`);
  }
});
