import assert from "node:assert/strict";
import { resolveScenario } from "../../lib/scenario/load.ts";
import { formatResults } from "../../lib/sweep/results.ts";
import { groupOverSeeds } from "../../lib/sweep/seed_groups.ts";
import type { PointState, Values } from "../../lib/sweep/types.ts";
import { parseCsv, withScenario } from "./support.ts";

function point(values: Values, elastic?: number): PointState {
  using temp = withScenario();
  const rest = { viscous: -4, linksElastic: 1, linksViscous: -1, cycles: 1 };
  return {
    name: "p",
    folder: "p",
    scenario: resolveScenario(temp.scenario),
    values,
    status: elastic ? "finished" : "failed",
    moduli: elastic ? { elastic, ...rest } : undefined,
  };
}

Deno.test("seeds give the mean and standard error of the points that have moduli", () => {
  const groups = groupOverSeeds([
    ...[1, 2, 6, undefined].map((elastic, seed) => point({ seed, a: [1] }, elastic)),
    point({ seed: 1, a: [2] }, 5),
    point({ seed: 1, a: [3] }),
  ]);
  assert.deepEqual(groups.map(({ values, samples }) => [values, samples]), [
    [{ a: [1] }, 3],
    [{ a: [2] }, 1],
    [{ a: [3] }, 0],
  ]);
  assert.deepEqual(groups.map((group) => group.moduli?.elastic), [
    { mean: 3, standardError: Math.sqrt(7 / 3) },
    { mean: 5 },
    undefined,
  ]);
});

Deno.test("text in results.csv cannot act as a formula, and numbers stay numbers", () => {
  const titles = ["=1+1", "+1", " -1", "@SUM(A1)", "a;=1", "\t=1\n=2", 'a,"b"'];
  const points = titles.map((title) => point({ title, x: -0.5 }, 2));
  const rows = parseCsv(formatResults({ keys: ["title", "x"], points }));
  assert.deepEqual(
    rows.map((row) => row.title),
    ["'=1+1", "'+1", "' -1", "'@SUM(A1)", "a;'=1", "\\u0009=1\\u000a=2", 'a,"b"'],
  );
  const { x, viscous, elastic_links_share, viscous_links_share, elastic_spread } = rows[0];
  assert.deepEqual(
    [x, viscous, elastic_links_share, viscous_links_share, elastic_spread],
    ["-0.5", "-4", "0.5", "0.25", ""],
  );
});
