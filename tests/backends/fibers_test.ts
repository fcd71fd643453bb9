// The inter-fiber velocity against direct sums with exact line integrals.

import assert from "node:assert/strict";
import { cpuBackend } from "../../lib/hydro/cpu_backend.ts";
import { uniformNumbers } from "../../validation/support/random_fibers.ts";
import { interFiberVelocity, suspension } from "../oracles/fibers.ts";
import { assertWithin, evaluate, gpuTest, onBothBackends, once, problemOf } from "./support.ts";

function caseOf({ seed = 3, lengths, strain = 0, region, ...keys }) {
  const problem = problemOf(lengths, keys);
  const state = {
    ...suspension(uniformNumbers(seed), lengths, problem.nodes, region ?? problem.box),
    strain,
  };
  return { problem, state, expected: once(() => interFiberVelocity(problem, state)) };
}

const CASES = {
  "in an unbounded fluid": { lengths: [2, 1.3, 0.4, 2, 2, 0.9], region: [1, 1, 1] },
  "at strain 0.5": { lengths: [1.4, 1.4, 0.6, 1, 1.4], box: [2, 2, 2], strain: 0.5 },
  "at strain −0.5 in an oblong box, with 11 nodes": {
    lengths: [1.5, 1.5, 1.5, 1.5],
    box: [3.5, 1.7, 2.2],
    strain: -0.5,
    nodes: 11,
  },
  "at strain 3, with 8 nodes": {
    lengths: [1, 1, 1, 1, 1, 1],
    box: [1.6, 2.1, 1.3],
    strain: 3,
    nodes: 8,
  },
  "with 40 nodes": { lengths: [3, 3], box: [3.3, 3.3, 3.3], strain: 0.1, nodes: 40 },
  "for a single fiber": { lengths: [2], box: [2.4, 2.4, 2.4], strain: 0.2 },
  "for fibers longer than the box, near their own images": {
    lengths: [2, 2],
    box: [1.9, 1.2, 1.5],
    strain: 0.3,
  },
  "with every fiber crowded into one cell": {
    lengths: new Array(14).fill(0.5),
    box: [20, 20, 20],
    region: [0.15, 0.15, 0.15],
  },
  "with lengths that differ tenfold": {
    lengths: [0.3, 3, 0.3, 0.3, 0.45, 0.3, 1.1, 0.3, 0.3, 0.35],
    box: [1.7, 2, 1.5],
    strain: 0.3,
  },
  "with short fibers crowded around long ones, in an unbounded fluid": {
    lengths: [0.2, 2, 6, ...new Array(12).fill(0.2)],
    region: [0.5, 0.5, 0.5],
    nodes: 13,
  },
  "in a long box": {
    lengths: [2, 2],
    box: [2.4, 2.4, 30],
    region: [2, 2, 2],
    strain: 0.1,
    nodes: 8,
  },
  "in metres": { lengths: [2e-6, 2e-6, 2e-6], box: [2.5e-6, 3e-6, 2.2e-6], strain: 0.1 },
  "in picometres": { lengths: [2e6, 2e6, 2e6], box: [2.5e6, 3e6, 2.2e6], strain: 0.1 },
};

for (const [name, keys] of Object.entries(CASES)) {
  const { problem, state, expected } = caseOf(keys);
  onBothBackends(`the inter-fiber velocity is within the tolerance ${name}`, async (backend) => {
    for (const tolerance of [1e-2, 1e-3, 1e-5]) {
      assertWithin(
        await evaluate(backend, { ...problem, tolerance }, state),
        expected(),
        tolerance,
      );
    }
  });
}

gpuTest("hundreds of short fibers among a few long ones move as on the CPU", async (backend) => {
  const lengths = Array.from({ length: 150 }, (_, i) => i % 50 === 7 ? 3 : 0.2 + i / 1500);
  const { problem, state } = caseOf({ lengths, box: [3, 2.5, 2], strain: 0.4, nodes: 8 });
  const onCpu = await evaluate(cpuBackend, { ...problem, tolerance: 1e-5 }, state);
  assertWithin(await evaluate(backend, problem, state), onCpu, 1e-3);
});

onBothBackends("a lone fiber in an unbounded fluid feels nothing", async (backend) => {
  const { problem, state } = caseOf({ lengths: [2], region: [1, 1, 1] });
  assert((await evaluate(backend, problem, state)).every((u) => u === 0));
});

onBothBackends("fibers that have drifted 1000 boxes away move as before", async (backend) => {
  const { problem, state } = caseOf({
    lengths: new Array(30).fill(2),
    box: [3, 2, 2.5],
    strain: 7.3,
    tolerance: 1e-5,
  });
  const positions = state.positions.map((x, at) => {
    const [i, j, k] = [0, 1, 2].map((axis) => 1000 * (Math.floor(at / 48 / 3 ** axis) % 3 - 1));
    return x + [3 * i + 7.3 * 2 * j, 2 * j, 2.5 * k][at % 3];
  });
  assertWithin(
    await evaluate(backend, problem, { ...state, positions }),
    await evaluate(backend, problem, state),
    2e-6,
  );
});

onBothBackends("lists that overflow grow, and lose nothing", async (backend) => {
  // In so large a box the images add a uniform flow of the net force, which is zero here.
  const { problem, state } = caseOf({
    lengths: new Array(400).fill(1),
    box: [60, 60, 60],
    region: [0.3, 0.3, 0.3],
  });
  const forceDensity = state.forceDensity.map((_, at) => Math.floor(at / 48) % 2 ? 1 : -1);
  const [boxed, free] = [problem, { ...problem, box: undefined }].map((each) => () =>
    evaluate(backend, each, { ...state, forceDensity })
  );
  assertWithin(await boxed(), await free(), 1e-3);
});

onBothBackends("the same input gives the same bits", async (backend) => {
  for (const box of [[2.5, 2.5, 2.5], undefined]) {
    const { problem, state } = caseOf({
      lengths: new Array(60).fill(2),
      box,
      region: [2, 2, 2],
      strain: 0.2,
      sphereRadius: 0.005,
    });
    assert.deepEqual(
      await evaluate(backend, problem, state, 3),
      await evaluate(backend, problem, state, 1),
    );
  }
});
