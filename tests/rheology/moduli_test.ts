import fc from "fast-check";
import assert from "node:assert/strict";
import { ModuliMeter } from "../../lib/rheology/moduli.ts";

const between = (min, max) => fc.double({ min, max, noNaN: true });

function measure(stepsPerCycle, cycles, stress) {
  const meter = new ModuliMeter(0.2, { stepsPerCycle, discarded: 1 });
  for (let n = 0; n < cycles * stepsPerCycle; n++) {
    const turns = (n + 0.5) / stepsPerCycle, value = stress(2 * Math.PI * turns, Math.floor(turns));
    meter.add(value, value / 4);
  }
  return meter.moduli();
}

Deno.test("moduli are exact under any prestress, whether or not the step divides the period", () => {
  const cases = [
    between(8, 300),
    between(0.1, 9),
    between(-9, 9),
    between(0, 0.3),
    between(-1e3, 1e3),
  ];
  const property = fc.property(...cases, (stepsPerCycle, elastic, viscous, third, prestress) => {
    const size = Math.hypot(elastic, viscous);
    const found = measure(
      stepsPerCycle,
      4,
      (angle) =>
        prestress +
        0.2 *
          (elastic * Math.sin(angle) + viscous * Math.cos(angle) +
            third * size * Math.sin(3 * angle + 1)),
    );
    const errors = [
      found.elastic - elastic,
      found.viscous - viscous,
      found.links.viscous - viscous / 4,
      found.third_harmonic - third,
      found.spread.elastic,
      found.standard_error.viscous,
      found.detrended.elastic - elastic,
      found.detrended.viscous - viscous,
    ];
    assert.equal(found.cycles, 3);
    assert(Math.hypot(...errors) < 1e-8);
  });
  fc.assert(property, { seed: 5, numRuns: 100 });
});

Deno.test("the transient and a part of a cycle are left out, and the spread is between cycles", () => {
  const found = measure(20, 3.5, (angle, cycle) => 0.2 * [100, 1, 3, 100][cycle] * Math.sin(angle));
  assert(Math.abs(found.elastic - 2) + Math.abs(found.spread.elastic - Math.SQRT2) < 1e-12);
  assert.equal(measure(20, 1.9, Math.sin), undefined);
});
