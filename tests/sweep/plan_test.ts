import fc from "fast-check";
import assert from "node:assert/strict";
import { InputError } from "../../lib/errors.ts";
import { inlineToml } from "../../lib/input/toml.ts";
import type { SweepRequest } from "../../lib/sweep/axes.ts";
import { JOB_NAME, pointName } from "../../lib/sweep/names.ts";
import { planSweep } from "../../lib/sweep/plan.ts";
import { splitList } from "../../lib/sweep/split_list.ts";
import { RELAXED_NETWORK, withScenario } from "./support.ts";

function planned(request: SweepRequest, text?: string) {
  using temp = withScenario(text);
  return planSweep(temp.scenario, request);
}

const plan = (request: SweepRequest, text?: string) => planned(request, text).plan;

function problems(request: SweepRequest, text?: string) {
  try {
    planned(request, text);
  } catch (error) {
    if (error instanceof InputError) return error.problems;
    throw error;
  }
  assert.fail("the sweep was accepted");
}

Deno.test("a list of TOML values splits back into them, whatever they hold", () => {
  const text = fc.string({ unit: fc.constantFrom(..."a,[]{}\"'\\ ") });
  const value = fc.oneof(text, fc.integer(), fc.array(fc.oneof(text, fc.array(fc.integer()))));
  fc.assert(
    fc.property(fc.array(value, { minLength: 1 }), (values) => {
      const items = values.map(inlineToml);
      assert.deepEqual(splitList(items.join(",")), items);
    }),
    { seed: 1 },
  );
  assert.deepEqual(splitList("bob's.csv, local"), ["bob's.csv", "local"]);
  assert.equal(splitList("[1,2"), undefined);
});

Deno.test("different values give different, harmless folder names", () => {
  const text = fc.string({ unit: fc.constantFrom(..."aA/._ =$é"), maxLength: 40 });
  fc.assert(
    fc.property(fc.uniqueArray(text, { minLength: 2 }), (titles) => {
      const names = titles.map((title) => pointName({ title, seed: 1 }));
      assert.equal(new Set(names.map((name) => name.toLowerCase())).size, titles.length);
      names.forEach((name) => assert.match(name, JOB_NAME));
    }),
    { seed: 1 },
  );
  assert.equal(pointName({ seed: 2, "flow.frequency": 0.1 }), "frequency=0.1_seed=2");
});

Deno.test("the points are the product of the lists, with arrays and ranges", () => {
  const { points, keys } = plan({ vary: ["Domain.Box=[2,2,2.5],2.1", "seed=1..2,7"] });
  assert.deepEqual(keys, ["domain.box", "seed"]);
  assert.deepEqual(
    points.map(({ scenario }) => [scenario.domain!.box, scenario.seed]),
    [[2, 2, 2.5], 2.1].flatMap((box) => [1, 2, 7].map((seed) => [box, seed])),
  );
});

Deno.test("the step is the longest up to the user's with 20 or more whole steps a cycle", () => {
  const { points, relaxations } = plan({ vary: ["flow.frequency=0.1,0.7,1,3,12.5"] });
  const perCycle = points.map(({ scenario: { time, flow } }) => 1 / (time.step * flow!.frequency!));
  [200, 29, 20, 20, 20].forEach((steps, at) => assert(Math.abs(perCycle[at] - steps) < 1e-9));
  assert(points.every(({ scenario }) => scenario.time.step <= 0.05));
  assert.deepEqual(points.map((point) => point.scenario.rheology.discard_cycles), [1, 1, 1, 3, 13]);
  assert.deepEqual(relaxations.map((job) => job.scenario.time.relax_step), [0.05]);
});

Deno.test("points share a relaxation exactly when it cannot tell them apart", () => {
  const count = (vary: string, ...set: string[]) => plan({ vary: [vary], set }).relaxations.length;
  const shared = [
    "flow.frequency=1,7",
    "flow.strain_amplitude=0.1,0.2",
    "fluid.hydrodynamics=local,full",
    "numerics.tolerance=1e-2,1e-3",
    "numerics.gmres_iterations=0,auto",
    "time.measure_cycles=1,2",
    "output.frame_interval=1,2",
    "domain.box=2,[2,2,2]",
    "title=a,b",
  ];
  const separate = [
    "seed=1,2",
    "fluid.viscosity=1,2",
    "domain.box=2,2.1",
    "domain.initial_strain=0,0.1",
    "fibers.0.taper=0.1,0.2",
    "fibers.0.force_density=[0,0,0],[0,0,1]",
    "links.stiffness=0.4,0.5",
    "links.width=0.1,0.2",
    "links.sites=15,16",
    "numerics.nodes=12,14",
    "time.step=0.05,0.025",
    "time.relax=0.5,1",
    "time.relax_speed=1,2",
  ];
  for (const vary of shared) assert.equal(count(vary), 1, vary);
  for (const vary of separate) assert.equal(count(vary), 2, vary);
  assert.equal(count("time.step=0.05,0.025", "time.relax_step=0.05"), 1);
  assert.equal(count("seed=1,2", "time.relax=0"), 0);
  const placed = "fibers.0.straight=[{center=[0,0,0],direction=[1,1,0]}]";
  assert.equal(count("seed=1,2", "links=", "fibers.0.count=", placed), 1);
});

Deno.test("a chain runs through the listed frequencies, apart for each other value", () => {
  const { points, relaxations } = plan({ vary: ["flow.frequency=2,1", "seed=1,2"], chain: true });
  assert.deepEqual(points.map((point) => point.after), [
    ...relaxations.map((job) => job.name),
    "frequency=2_seed=1",
    "frequency=2_seed=2",
  ]);
});

Deno.test("a scenario carries its own lists, which the command line can replace or pin", () => {
  const text = `${RELAXED_NETWORK}
[sweep]
chain = true
vary = { flow.frequency = [1, 2], "seed" = [4, 5] }`;
  const values = (request: SweepRequest) =>
    plan(request, text).points.map((point) => Object.values(point.values).join());
  assert.deepEqual(values({}), ["1,4", "1,5", "2,4", "2,5"]);
  assert.deepEqual(values({ vary: ["flow.frequency=3"] }), ["3,4", "3,5"]);
  assert.deepEqual(values({ set: ["flow.frequency=3"] }), ["4", "5"]);
  assert.deepEqual([plan({}, text).chain, plan({ chain: false }, text).chain], [true, false]);
  assert.match(problems({}, text.replace("[4, 5]", "4"))[0], /sweep.vary seed: must be a list/);
});

Deno.test("bad lists are refused, all at once", () => {
  const vary = ["seed=1,1.0", "title=a,", "domain.box=[1,2", "time.step", "links.count=5..1"];
  const expected = [/listed twice/, /missing/, /not closed/, /key=a,b,c/, /upward/, /--chain/];
  const found = problems({ vary, chain: true });
  assert.equal(found.length, expected.length);
  expected.forEach((pattern, at) => assert.match(found[at], pattern));
  assert.match(problems({})[0], /nothing is varied/);
  assert.match(problems({ vary: ["seed=1", "seed=2"] })[0], /varied twice/);
  assert.match(problems({ vary: ["seed=1"], set: ["seed=2"] })[0], /also fixed/);
  assert.match(problems({ vary: ["seed=1..5000", "links.count=1..5000"] })[0], /25,000,000 points/);
});

Deno.test("every point is validated in full, and each problem is said once", () => {
  const found = problems({ vary: ["links.count=20,99999", "flow.frequency=1,-2"] });
  assert.equal(found.length, 2);
  assert.match(found[0], /^--vary flow.frequency = -2: /);
  assert.match(found[1], /^--vary links.count = 99999: /);
});

Deno.test("what would mislead is warned of", () => {
  const warnings = (request: SweepRequest) => planned(request).warnings.join("\n");
  assert.equal(warnings({ vary: ["flow.frequency=0.7,3"], chain: true }), "");
  assert.match(
    warnings({ vary: ["flow.frequency=0.1,1"], set: ["time.end=2"] }),
    /no moduli.*at flow.frequency=0.1/,
  );
  assert.match(
    warnings({ vary: ["flow.frequency=1,2"], set: ["time.end=2.25"], chain: true }),
    /middle of a cycle/,
  );
  assert.match(
    warnings({ vary: ["time.step=0.1,0.2"], set: ["time.relax=0"] }),
    /the same scenario, with a step of 0.05/,
  );
});
