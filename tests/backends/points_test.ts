// The periodic RPY sum over points. Errors are relative to the velocity without each point's own drag,
// which would hide them.

import fc from "fast-check";
import assert from "node:assert/strict";
import { InputError } from "../../lib/errors.ts";
import { planEwald } from "../../lib/hydro/ewald_plan.ts";
import { periodicRpy } from "../../lib/hydro/periodic_rpy.ts";
import { uniformNumbers } from "../../validation/support/random_fibers.ts";
import { ewaldSum } from "../oracles/ewald.ts";
import { triplesOf } from "../oracles/fibers.ts";
// A direct Ewald sum that the authors' program agrees with to 2e-10.
import published from "../reference/periodic_sums.json" with { type: "json" };
import { assertWithin, norm, onBothBackends, once, problemOf } from "./support.ts";

const TOLERANCES = [1e-2, 1e-3, 1e-4, 1e-5], B = 0.01;

const withoutSelf = (velocities, forces, b) =>
  Array.from(velocities, (u, at) => u - 4 / (3 * b) * forces[at]);

async function others(backend, sum, b = B) {
  const velocities = await periodicRpy({ sphereRadius: b, viscosity: 1 / (8 * Math.PI), ...sum }, {
    threads: 1,
    backend,
  });
  return withoutSelf(velocities, sum.forces, b);
}

function truth({ points, forces, box, strain }) {
  return withoutSelf(
    ewaldSum(triplesOf(points), triplesOf(forces), box, strain, B).flat(),
    forces,
    B,
  );
}

function cloud(seed, count, box) {
  const random = uniformNumbers(seed),
    each = (value) => Array.from({ length: 3 * count }, (_, at) => value(at));
  return {
    box,
    points: each((at) => box[at % 3] * (3 * random() - 1)),
    forces: each(() => 2 * random() - 0.7),
  };
}

Deno.test("the direct Ewald sum reproduces the published velocities", () => {
  for (const { points, forces, box, strain, sphere_radius, viscosity, velocities } of published) {
    const found = ewaldSum(points, forces, box, strain, sphere_radius).flat();
    assertWithin(found.map((u) => u / (8 * Math.PI * viscosity)), velocities.flat(), 1e-9);
  }
});

onBothBackends("the published sums are met at every tolerance", async (backend) => {
  for (
    const { points, forces, box, strain, sphere_radius: b, viscosity, velocities } of published
  ) {
    const expected = withoutSelf(
      velocities.flat().map((u) => 8 * Math.PI * viscosity * u),
      forces.flat(),
      b,
    );
    for (const tolerance of TOLERANCES) {
      const sum = { points: points.flat(), forces: forces.flat(), box, strain, tolerance };
      assertWithin(await others(backend, sum, b), expected, tolerance);
    }
  }
});

const sweep = once(() =>
  [[1, 1, 1], [3, 2, 2.5], [6, 1, 2], [1, 5, 1.5]].flatMap((box, i) =>
    [0, 0.5, -0.5, 3].map((strain, j) => ({
      ...cloud(1 + 4 * i + j, [40, 25, 3, 60][(i + j) % 4], box),
      strain,
    }))
  ).map((sum) => ({ sum, expected: truth(sum) }))
);

onBothBackends("the error is within the tolerance, over boxes and strains", async (backend) => {
  for (const { sum, expected } of sweep()) {
    for (const tolerance of TOLERANCES) {
      assertWithin(
        await others(backend, { ...sum, tolerance }),
        expected,
        tolerance,
        `${sum.box}, strain ${sum.strain}:`,
      );
    }
  }
});

onBothBackends(
  "points on cell faces and grid nodes, and on top of each other, are no exception",
  async (backend) => {
    // Halves are nodes of every grid; the other fractions are nodes and cell faces of many.
    const fractions = [0, 1, -1e-17, 0.5, 0.25, 1 / 3, 0.2, 1 - 1e-16, -1, 0.125],
      box = [2, 3, 1.5];
    for (const strain of [0, 1 / 3]) {
      const random = uniformNumbers(5), pick = () => fractions[Math.floor(10 * random())];
      const points = Array.from({ length: 50 }, () => {
        const y = box[1] * pick();
        return [box[0] * pick() + strain * y, y, box[2] * pick()];
      }).flat();
      const sum = { ...cloud(6, 50, box), points, strain }, expected = truth(sum);
      for (const tolerance of TOLERANCES) {
        assertWithin(
          await others(backend, { ...sum, tolerance }),
          expected,
          tolerance,
        );
      }
    }
  },
);

onBothBackends("the sum is symmetric to rounding, far within its tolerance", async (backend) => {
  const cases = [fc.integer({ min: 1, max: 1e6 }), fc.double({ min: -3, max: 3, noNaN: true })];
  const property = fc.asyncProperty(...cases, async (seed, strain) => {
    const sum = { ...cloud(seed, 60, [2, 1.5, 3]), strain, tolerance: 1e-2 },
      g = cloud(seed + 1, 60, sum.box).forces;
    const [u, v] = [await others(backend, sum), await others(backend, { ...sum, forces: g })];
    const difference = u.reduce((total, x, at) => total + x * g[at] - v[at] * sum.forces[at], 0);
    assert(Math.abs(difference) < 1e-6 * norm(u) * norm(g));
  });
  await fc.assert(property, { seed: 4, numRuns: 5 });
});

onBothBackends("interpolation is the adjoint of spreading", async (backend) => {
  // Two points out of each other's cutoff meet only through the grid. At this loose tolerance the grid's
  // error is 1e-3, so only an exact adjoint makes their two mobilities transposes to rounding.
  const sum = { ...cloud(9, 300, [1, 1, 1]), strain: 0.2, tolerance: 1e-2 };
  sum.points.splice(0, 6, 0.113, 0.207, 0.331, 0.719, 0.683, 0.857);
  const columns = [];
  for (let at = 0; at < 6; at++) {
    columns.push(
      await others(backend, { ...sum, forces: sum.forces.map((_, i) => Number(i === at)) }),
    );
  }
  const block = (entry) => [0, 1, 2].flatMap((i) => [3, 4, 5].map((j) => entry(i, j)));
  assertWithin(block((i, j) => columns[i][j]), block((i, j) => columns[j][i]), 1e-5);
});

Deno.test("a tolerance that cannot be met is refused", () => {
  const costs = {
    perPair: 1,
    perFiberPair: 1,
    perStencilPoint: 1,
    perGridPoint: 1,
    maxAxis: 512,
    maxGridPoints: 1e7,
  };
  assert.throws(
    () => planEwald(problemOf([1], { box: [2, 2, 2], tolerance: 1e-7 }), costs),
    InputError,
  );
  assert.throws(
    () => planEwald(problemOf([1], { box: [1e-2, 1e-2, 1e4] }), costs),
    /cannot be met/,
  );
});

const sedimenting = once(() =>
  [[8, [1, 1, 1]], [33, [1, 1, 1]], [150, [1, 1, 1]], [100, [6, 1, 2]]].map(([count, box]) => {
    const sum = { ...cloud(count, count, box), strain: 0.3 };
    sum.forces = sum.forces.map((_, at) => at % 3 === 2 ? -1 : 0);
    return { sum, expected: truth(sum) };
  })
);

onBothBackends("the tolerance holds when every force points one way", async (backend) => {
  for (const { sum, expected } of sedimenting()) {
    for (const tolerance of TOLERANCES) {
      assertWithin(await others(backend, { ...sum, tolerance }), expected, tolerance);
    }
  }
});

onBothBackends("hundreds of points in one place add up their drags", async (backend) => {
  const sum = {
    points: new Array(1800).fill(0.3),
    forces: new Array(1800).fill(1),
    box: [1, 1, 1],
    strain: 0,
    tolerance: 1e-3,
  };
  assertWithin(await others(backend, sum, 1e-3), sum.forces.map(() => 599 * 4 / 3e-3), 5e-3);
});
