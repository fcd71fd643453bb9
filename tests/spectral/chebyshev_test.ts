import fc from "fast-check";
import assert from "node:assert/strict";
import {
  chebyshevNodes,
  differentiationMatrix,
  integrationMatrix,
  interpolationMatrix,
  quadratureWeights,
} from "../../lib/spectral/chebyshev.ts";
import { Matrix } from "../../lib/spectral/matrix.ts";
import { chebyshevSeries, hornerCoefficients } from "../../lib/spectral/polynomial_fit.ts";
import { largestDifference } from "../solver/support.ts";

Deno.test("the grid's operators are exact on every power that it holds", () => {
  const cases = [
    fc.integer({ min: 8, max: 40 }),
    fc.nat(),
    fc.double({ min: -1, max: 1, noNaN: true }),
  ];
  const property = fc.property(...cases, (n, pick, x) => {
    const k = pick % n, nodes = chebyshevNodes(n), values = nodes.map((eta) => eta ** k);
    const times = (matrix) => matrix.mmul(Matrix.columnVector([...values])).to1DArray();
    const slopes = nodes.map((eta) => k && k * eta ** (k - 1));
    const integral = (to) => (to ** (k + 1) - (-1) ** (k + 1)) / (k + 1);
    assert(largestDifference(times(differentiationMatrix(n)), slopes) < 1e-10);
    assert(Math.abs(times(interpolationMatrix(n, [x]))[0] - x ** k) < 1e-12);
    assert(Math.abs(times(integrationMatrix(n, [x]))[0] - integral(x)) < 1e-13);
    assert(Math.abs(times(Matrix.rowVector([...quadratureWeights(n)]))[0] - integral(1)) < 1e-13);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

Deno.test("a fitted polynomial of the exponential is its Taylor series", () => {
  const powers = hornerCoefficients(chebyshevSeries(Math.exp).slice(0, 14)).reverse();
  assert(largestDifference(powers.slice(0, 5), [1, 1, 1 / 2, 1 / 6, 1 / 24]) < 1e-10);
});
