import assert from "node:assert/strict";
import { cpuBackend, cpuBackendBytes } from "../../lib/hydro/cpu_backend.ts";
import { chebyshevNodes } from "../../lib/spectral/chebyshev.ts";
import { uniformNumbers } from "../../validation/support/random_fibers.ts";
import { assertWithin, evaluate, problemOf } from "../backends/support.ts";
import { suspension } from "../oracles/fibers.ts";

const LENGTHS = [2, 2, 2, 2], NODES = 12;

/** Fibers with no net force, whose flow does not grow with the box. */
function freeFibers() {
  const { positions, forceDensity } = suspension(uniformNumbers(5), LENGTHS, NODES, [2, 2, 2]);
  const eta = chebyshevNodes(NODES);
  const odd = (_, at) =>
    eta[Math.floor(at / 3) % NODES] * forceDensity[at - at % (3 * NODES) + at % 3];
  return { positions, forceDensity: forceDensity.map(odd), strain: 0.1 };
}

const problemIn = (box) => problemOf(LENGTHS, { nodes: NODES, box, maxStrain: 0.1 });
const LONG = [2.4, 2.4, 1e5], FLAT = [1e4, 2.4, 1e4];

Deno.test("in a very long or flat box the flow is that of a sheet or a row of images", async () => {
  const flowIn = (box) => evaluate(cpuBackend, problemIn(box), freeFibers());
  assertWithin(await flowIn(LONG), await flowIn([2.4, 2.4, 2e3]), 3e-3);
  assertWithin(await flowIn(FLAT), await flowIn([300, 2.4, 300]), 1e-3);
});

Deno.test("the memory estimate holds in such boxes", async () => {
  for (const box of [LONG, FLAT, [2.4, 1e5, 2.4]]) {
    let mark, start;
    const measured = (problem, fields, engine) => {
      mark = () => engine.i32(1).byteOffset;
      start = mark();
      return cpuBackend(problem, fields, engine);
    };
    await evaluate(measured, problemIn(box), suspension(uniformNumbers(5), LENGTHS, NODES, box));
    // Lists reserve room that they never touch.
    const bytes = mark() - start, estimate = cpuBackendBytes(problemIn(box));
    assert(bytes < 1.5 * estimate + 1e6 && estimate < 1e8, `${bytes} against ${estimate}`);
  }
});
