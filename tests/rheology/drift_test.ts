import fc from "fast-check";
import assert from "node:assert/strict";
import { randomStream } from "../../lib/random.ts";
import { CorrelatedMean } from "../../lib/rheology/correlated_mean.ts";
import { driftWarning } from "../../lib/rheology/drift.ts";
import { ModuliMeter } from "../../lib/rheology/moduli.ts";

const between = (min, max) => fc.double({ min, max, noNaN: true });

/** `trend` is a function of the time in cycles, in units of the strain amplitude. */
function measure(trend, options = {}) {
  const { elastic = 3, viscous = 4, stepsPerCycle = 40, discarded = 1, cycles = 2 } = options;
  const { stressAt = 0.5, isNoisy = false, amplitude = 1e-3 } = options;
  const meter = new ModuliMeter(amplitude, { stepsPerCycle, discarded }, stressAt, isNoisy);
  for (let n = 0; n < (discarded + cycles) * stepsPerCycle; n++) {
    const t = (n + stressAt) / stepsPerCycle, angle = 2 * Math.PI * t;
    meter.add(amplitude * (trend(t) + elastic * Math.sin(angle) + viscous * Math.cos(angle)), 0);
  }
  return meter.moduli();
}

const miss = ({ elastic, viscous }) => Math.hypot(elastic - 3, viscous - 4);

/** Unit variance, and correlation `memory` between neighbours. */
function correlated(random, memory) {
  const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  let value = normal();
  return () => value = memory * value + Math.sqrt(1 - memory ** 2) * normal();
}

Deno.test("a parabolic drift is taken out exactly, at any sampling, from one cycle on", () => {
  const options = fc.record({
    stepsPerCycle: fc.oneof(fc.integer({ min: 4, max: 12 }), between(4, 100)),
    cycles: fc.integer({ min: 1, max: 5 }),
    discarded: fc.integer({ min: 1, max: 3 }),
    stressAt: fc.constantFrom(0.5, 1),
    amplitude: fc.constantFrom(1e-9, 0.1),
  });
  const property = fc.property(options, between(-99, 99), between(-9, 9), (options, a, b) => {
    assert(miss(measure((t) => 1e3 + a * t + b * t * t, options).detrended) < 1e-7);
  });
  fc.assert(property, { seed: 2, numRuns: 300 });
});

Deno.test("a drift that dies away is taken out of short and long runs alike", () => {
  for (const cycles of [2, 3, 10, 100]) {
    const found = measure((t) => 60 * cycles * Math.exp(-t / 1.5), { cycles });
    assert(miss(found) > 5 && miss(found.detrended) < 0.01, `${cycles}: ${miss(found.detrended)}`);
    assert.match(driftWarning(found), /drift.*G′ = .*but G′ = (3|2\.99|3\.00)/);
  }
});

Deno.test("a lone cycle with no transient has no detrended moduli", () => {
  const [one, two] = [1, 2].map((cycles) => measure((t) => t, { discarded: 0, cycles }));
  assert.deepEqual([one.detrended, one.drifting, one.standard_error], [null, false, null]);
  assert.match(driftWarning(one), /single cycle.*any drift/);
  assert(miss(two.detrended) < 1e-9);
});

Deno.test("each modulus is held to 1% of itself, unless it is nearly zero", () => {
  // The trend −π e t adds e to G′, and e (π (t − 2))² adds e to G″.
  const drifts = (e, moduli) => measure((t) => -Math.PI * e * t, moduli).drifting;
  assert.deepEqual([drifts(0.029), drifts(0.031)], [false, true]);
  assert.deepEqual([drifts(0.0009, { elastic: 0.1 }), drifts(0.0011, { elastic: 0.1 })], [
    false,
    true,
  ]);
  assert.deepEqual([drifts(1e-4, { elastic: 0 }), drifts(0.01, { elastic: 0 })], [false, true]);
  const bends = (e) => measure((t) => e * (Math.PI * (t - 2)) ** 2, { viscous: 0.1 }).drifting;
  assert.deepEqual([bends(0.0009), bends(0.0011)], [false, true]);
});

Deno.test("noise is seldom taken for drift, and a drift above it is seen", () => {
  const random = randomStream(4, 0), trials = 200;
  for (const [memory, cycles] of [[0.5, 8], [0.97, 2], [0.97, 3], [0.999, 2], [0.999, 8]]) {
    const share = (slope) =>
      Array.from({ length: trials }, () => {
        const noise = correlated(random, memory);
        return measure((t) => noise() + slope * t, { cycles, stepsPerCycle: 20, isNoisy: true });
      }).filter(({ drifting }) => drifting).length / trials;
    const [alarms, seen] = [share(0), share(20)];
    // 5% at most, which these trials know to 1.5%: three standard errors are allowed.
    assert(alarms < 0.095 && seen > 0.98, `memory ${memory}: ${alarms}, ${seen}`);
  }
});

Deno.test("the standard error is that of the mean of a correlated series", () => {
  const random = randomStream(7, 0), trials = 300;
  for (const [memory, n] of [[0, 10], [0.5, 30], [0.8, 30], [0.8, 200], [0.95, 3000]]) {
    let exact = 1 / n, squares = 0;
    for (let lag = 1; lag < n; lag++) exact += 2 * (1 - lag / n) * memory ** lag / n;
    for (let trial = 0; trial < trials; trial++) {
      const next = correlated(random, memory), mean = new CorrelatedMean();
      for (let i = 0; i < n; i++) mean.add(1e4 + next());
      squares += mean.standardError ** 2 / trials;
    }
    // The estimate errs on the large side, by up to a sixth. These trials know it to 3%.
    const ratio = Math.sqrt(squares / exact);
    assert(ratio > 0.88 && ratio < 1.25, `memory ${memory}, ${n} values: ${ratio}`);
  }
});
