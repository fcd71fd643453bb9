import fc from "fast-check";
import assert from "node:assert/strict";
import { kernelCosts } from "../../gpu/costs.ts";
import { CONSTANTS } from "../../gpu/layout.ts";
import { Schedule } from "../../gpu/schedule.ts";
import { setUp } from "../../gpu/setup.ts";
import { dealSubmits } from "../../gpu/submits.ts";
import { shapeWords } from "../../gpu/transfers.ts";
import { scaleProblem } from "../../lib/hydro/scaling.ts";
import { MAX_FIBERS, MAX_NODES } from "../../lib/limits.ts";
import { problemOf } from "../backends/support.ts";

const costOf = (slices, costs) =>
  slices.reduce((sum, s) => sum + CONSTANTS.GROUP * s.groups * costs[s.dispatch.kernel], 0);

Deno.test("every workgroup is sent once and in order, within the limits", () => {
  const kernel = fc.record({ groups: fc.nat(300), cost: fc.integer({ min: 1, max: 50 }) });
  const limits = fc.record({
    workgroups: fc.integer({ min: 1, max: 400 }),
    submitCost: fc.integer({ min: 50 * CONSTANTS.GROUP, max: 1e6 }),
  });
  fc.assert(
    fc.property(fc.array(kernel), limits, (kernels, limits) => {
      const dispatches = kernels.map(({ groups }, kernel) => ({ kernel, groups }));
      const costs = kernels.map(({ cost }) => cost), sent = kernels.map(() => 0);
      for (const slices of dealSubmits(dispatches, costs, limits)) {
        assert(costOf(slices, costs) <= limits.submitCost);
        assert.equal(new Set(slices.map((slice) => slice.dispatch)).size, slices.length);
        for (const { dispatch: { kernel }, firstGroup, groups } of slices) {
          assert(groups <= limits.workgroups && sent.slice(kernel + 1).every((count) => !count));
          assert.equal(firstGroup, sent[kernel]);
          sent[kernel] += groups;
        }
      }
      assert.deepEqual(sent, kernels.map(({ groups }) => groups));
    }),
    { seed: 1, numRuns: 50 },
  );
});

Deno.test("no submit is long at the largest size, even with all fibers in one cell", () => {
  const limits = { bindingBytes: 2 ** 31, workgroups: 65535, submitCost: 2 ** 28 };
  const device = {
    raw: { createBuffer() {}, queue: { writeBuffer() {} } },
    storage: (_, size) => ({ size }),
    uniform() {},
    dispatch: (kernel, _, groups) => ({ kernel, groups }),
  };
  for (const box of [undefined, [40, 40, 40]]) {
    const problem = problemOf(new Array(MAX_FIBERS).fill(2), { nodes: MAX_NODES, box });
    const setup = setUp(scaleProblem(problem), limits);
    const costs = kernelCosts(setup, new Int32Array(shapeWords(setup)));
    const capacity = { pages: 2, candidates: 1e8, items: 1e8, pairs: 0 };
    const { prepare, evaluate } = new Schedule(device, setup, capacity);
    const each = dealSubmits([...prepare.dispatches, ...evaluate.dispatches], costs, limits)
      .map((slices) => costOf(slices, costs));
    assert(each.every((cost) => cost <= limits.submitCost));
    // Each node meets every other node, or every fiber of its cell.
    const meetings = setup.points * (box ? MAX_FIBERS : setup.points);
    assert(each.reduce((sum, cost) => sum + cost) >= meetings);
  }
});
