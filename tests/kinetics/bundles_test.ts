import assert from "node:assert/strict";
import { assertWithin, frozen, INERT, load, rods } from "./support.ts";

/** Each link is fiber a, its site, fiber b, its site, and an image along x. Fibers have 21 sites. */
function structureOf(directions, links) {
  const fibers = rods(directions.map((direction, k) => [[0, 0, k], direction]));
  const start = { links: links.map(([a, i, b, j, x = 0]) => [21 * a + i, 21 * b + j, x, 0, 0]) };
  return frozen(
    load({ domain: { box: 20 }, fibers, linkers: [{ ...INERT, site_spacing: 0.05 }] }),
    { start },
  ).structure;
}

const X = [1, 0, 0], joined = (a, b) => [[a, 2, b, 9], [b, 3, a, 8]];

Deno.test("fibers are joined only by links that span over a quarter of both", () => {
  const bundles = (...links) => structureOf([X, X], links).bundles;
  assert.equal(bundles([0, 0, 1, 0]), 0);
  assert.equal(bundles([0, 6, 1, 6], [0, 11, 1, 11]), 0);
  assert.equal(bundles([0, 0, 1, 0], [0, 20, 1, 4]), 0);
  assert.equal(bundles(...joined(0, 1)), 1);
  assert.equal(bundles([0, 0, 1, 0, 1], [1, 9, 0, 9, -1]), 1);
  assert.equal(bundles([0, 0, 1, 0, 1], [1, 9, 0, 9, 1]), 0);
  assert.equal(structureOf([X, X], []).bundleOrder, 0);
});

Deno.test("bundles are connected sets, and their order is the largest eigenvalue of ττ", () => {
  const directions = [[1, 1, 1], [-1, -1, -1], [1, 1, 1], [1, 2, 2], [2, 2, 1], X, X, X];
  const { bundles, bundledShare, largestBundle, bundleOrder } = structureOf(
    directions,
    [...joined(0, 1), ...joined(2, 1), ...joined(3, 4), [5, 0, 6, 0]],
  );
  assert.deepEqual([bundles, bundledShare, largestBundle], [2, 5 / 8, 3]);
  assertWithin(bundleOrder, (3 + 2 * (1 + 8 / 9) / 2) / 5, 1e-12, "the order");
  const star = structureOf([X, [0, 1, 0], [0, 0, 1]], [...joined(0, 1), ...joined(1, 2)]);
  assertWithin(star.bundleOrder, 1 / 3, 1e-12, "the order of three axes");
});
