import fc from "fast-check";
import assert from "node:assert/strict";
import { Engine } from "../../lib/engine/engine.ts";
import { Gmres } from "../../lib/solver/krylov/gmres.ts";

/** A nonsymmetric tridiagonal matrix, on vectors that span several blocks. */
const multiply = (x) => x.map((value, i) => 3 * value - (x[i - 1] ?? 0) + 0.5 * (x[i + 1] ?? 0));

Deno.test("GMRES reports the true residual of its solution, which never grows", async () => {
  const engine = new Engine(2), gmres = new Gmres(engine, 2500);
  const property = fc.asyncProperty(
    fc.integer({ min: 1, max: 99 }),
    fc.nat(18),
    async (wave, iterations) => {
      const b = Float64Array.from({ length: 2500 }, (_, i) => Math.sin(wave * i * i));
      const { vector, residuals } = await gmres.solve({
        rightHandSide: (output) => output.set(b),
        multiply: (input, output) => output.set(multiply(input)),
        isDone: (sofar) => sofar.length > iterations,
      });
      const residual = Math.hypot(...multiply(vector).map((x, i) => x - b[i])) / Math.hypot(...b);
      assert.equal(residuals.length, iterations + 1);
      assert(Math.abs(residual - residuals.at(-1)) < 1e-12);
      assert(residuals.every((r, k) => r <= 0.5 ** k));
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 20 });
  engine.close();
});

Deno.test("GMRES returns zero for a zero right-hand side", async () => {
  const engine = new Engine(1);
  const solution = await new Gmres(engine, 8).solve({
    rightHandSide: () => {},
    isDone: () => false,
  });
  assert.deepEqual([[...solution.vector], solution.residuals], [new Array(8).fill(0), [0]]);
  engine.close();
});
