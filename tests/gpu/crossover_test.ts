import assert from "node:assert/strict";
import { comparisonLines, crossover } from "../../cli/bench/backends.ts";

Deno.test("bench finds where two backends cross", () => {
  const timed = (gpu) => [20, 100, 700].map((n) => ({ fibers: n, cpu: n / 1e4, gpu: gpu(n) }));
  const verdict = (sizes) =>
    comparisonLines({ sizes, crossover_fibers: crossover(sizes), auto_fibers: 1 }, String).at(-2);
  assert.match(verdict(timed((n) => 0.02 + n / 2e4)), /cross near 400 fibers/);
  assert.match(verdict(timed((n) => n / 1e3)), /CPU is faster/);
  assert.match(verdict(timed((n) => n / 1e5)), /GPU is faster at every size/);
});
