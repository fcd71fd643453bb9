// Sweeps of spectra.

import assert from "node:assert/strict";
import { openWatch } from "../../cli/dashboard/watch.ts";
import { sweepPage } from "../../cli/report/sweep_page.ts";
import { withError } from "../../cli/text/moduli.ts";
import { planTable, resultsTable } from "../../cli/text/sweep.ts";
import { RunControl } from "../../lib/run/control.ts";
import { planSweep } from "../../lib/sweep/plan.ts";
import { readSweep } from "../../lib/sweep/read_sweep.ts";
import { runJobs } from "../../lib/sweep/run_jobs.ts";
import { writePlan } from "../../lib/sweep/sweep_folder.ts";
import { computeSpectrum } from "../../mod.ts";
import { drawn } from "../dashboard/drawn.ts";
import { TINY_SPECTRUM } from "../run/spectrum_support.ts";
import { resultsOf, withScenario } from "./support.ts";

function planned(temp, vary) {
  const folder = temp.join("out");
  Deno.mkdirSync(folder);
  writePlan(folder, planSweep(temp.scenario, { vary }), false);
  return folder;
}

const finish = (folder) => runJobs(folder, { threads: 1, control: new RunControl() });
const assertClose = (a, b, share) => assert(Math.abs(a - b) <= share * Math.abs(b), `${a}, ${b}`);

Deno.test("seeds give means of the valid rows, and another key a family, in one table", async () => {
  using temp = withScenario(TINY_SPECTRUM);
  const folder = planned(temp, ["fluid.hydrodynamics=local,intra-fiber", "seed=1..3"]);
  const control = new RunControl(), start = () => ({ frequency: () => control.quit() });
  await runJobs(folder, { threads: 1, control, observer: { start } });
  assert.deepEqual(
    [...new Set(resultsOf(folder).map(({ status, elastic }) => status + elastic))],
    ["interrupted", "pending"],
  );
  await finish(folder);
  const sweep = readSweep(folder), rows = resultsOf(folder);
  assert.deepEqual([sweep.relaxations.length, rows.length], [3, 36]);

  const alone = await computeSpectrum(temp.scenario, { set: ["seed=3"], threads: 1 });
  assert.deepEqual(rows.slice(-6).map((row) => row.status), alone.points.map((row) => row.status));
  assertClose(+rows.at(-1).elastic, alone.points.at(-1).elastic, 1e-4);

  const groups = Map.groupBy(rows, (row) => row["fluid.hydrodynamics"] + row.frequency);
  for (const group of groups.values()) {
    const values = group.filter(({ status }) => status === "ok").map((row) => +row.viscous);
    const n = values.length, mean = values.reduce((a, b) => a + b, 0) / n;
    const error = Math.hypot(...values.map((value) => value - mean)) / Math.sqrt(n * (n - 1));
    for (const row of group) {
      assert.equal(row.seeds, row.status === "ok" ? String(n) : "");
      assertClose(+row.viscous_mean, row.seeds ? mean : 0, 1e-12);
      assertClose(+row.viscous_mean_standard_error, row.seeds > 1 ? error : 0, 1e-12);
    }
  }
  assert(rows.some(({ seeds }) => seeds === "1" || seeds === "2"), "no mean leaves a row out");

  const { viscous_mean, viscous_mean_standard_error } = rows.at(-1);
  const texts = [resultsTable(sweep), sweepPage(sweep)];
  const screen = drawn(openWatch(folder).draw, 130, 30);
  for (const text of texts) {
    assert(text.includes(withError(+viscous_mean, +viscous_mean_standard_error)), text);
  }
  const leftOut = `Left out of the means and curves: ${
    rows.filter(({ status }) => status !== "ok").length
  } of 36 rows`;
  assert([...texts, screen].every((text) => text.includes(leftOut)), screen);
  assert.match(screen, /not valid[^]*A local +B intra-fiber/);
});

Deno.test("the frequencies may be varied, and share one relaxation", async () => {
  using temp = withScenario(TINY_SPECTRUM);
  const vary = ["spectrum.frequencies=[10,1],{from=1,to=100,per_decade=1}"];
  const folder = planned(temp, vary);
  await finish(folder);
  const rows = resultsOf(folder);
  assert.deepEqual(rows.map((row) => +row.frequency), [1, 10, 1, 10, 100]);
  assert.equal(new Set(rows.map((row) => row.started_from)).size, 1);
  assertClose(+rows[0].viscous, +rows[2].viscous, 1e-4);
  assert.match(planTable(planSweep(temp.scenario, { vary }).plan, () => false), / 2 +relax[^]* 3 /);
});

Deno.test("a chain of spectra is said to mean nothing", () => {
  using temp = withScenario(`${TINY_SPECTRUM}sweep = { chain = true }\n`);
  const vary = ["seed=1,2"], reason = /chain means nothing with \[spectrum\]/;
  assert.throws(() => planSweep(temp.scenario, { vary, chain: true }), reason);
  assert.match(planSweep(temp.scenario, { vary }).warnings.join(), reason);
  assert.throws(() => planSweep(temp.scenario, {}), /--vary seed=1\.\.5/);
});
