import fc from "fast-check";
import assert from "node:assert/strict";
import { scaleFor } from "../../cli/plot/scale.ts";
import { plotSvg } from "../../cli/plot/svg.ts";
import { ThinnedSeries } from "../../cli/plot/thin.ts";

Deno.test("an axis holds its data and has labels, for any numbers", () => {
  const number = fc.tuple(fc.integer({ min: -999, max: 999 }), fc.integer({ min: -20, max: 20 }))
    .map(([digits, power]) => digits * 10 ** power);
  const property = fc.property(
    fc.array(number, { maxLength: 4 }),
    fc.boolean(),
    fc.boolean(),
    (values, log, tight) => {
      const { ticks, place } = scaleFor(values, { log, tight, labels: 7 });
      const shown = [
        ...values.filter((value) => !log || value > 0),
        ...ticks.map(({ value }) => value),
      ];
      assert(shown.every((value) => place(value) > -1e-6 && place(value) < 1 + 1e-6));
      assert(ticks.some(({ label }) => label) && ticks.length < 100);
    },
  );
  fc.assert(property, { seed: 7, numRuns: 500 });
});

Deno.test("a plot escapes its text, and leaves a gap for what a log axis cannot show", () => {
  const curves = [{ label: "<b>", x: [1, 2, 3], y: [1, -1, 4], error: [5, 0, 1] }];
  const { text } = plotSvg({
    title: "a & b",
    x: { label: '"' },
    y: { label: "y", log: true },
    curves,
  });
  assert.doesNotMatch(text, /<b>|a & b|NaN/);
  assert.match(text, /d="M[\d. ]+M[\d. ]+"/);
});

Deno.test("a million rows thin to a fixed size, and keep their spike", () => {
  const series = new ThinnedSeries(["y"], 100);
  for (let x = 0; x < 1e6; x++) series.add(x, { y: x === 123457 ? 9 : Math.sin(x) });
  const { x, y } = series.curve("y");
  assert(x.length <= 200 && x.every((value, i) => i === 0 || value > x[i - 1]));
  assert.equal(x[y.indexOf(9)], 123457);
});
