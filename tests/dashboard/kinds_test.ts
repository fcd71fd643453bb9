// Implicit and living runs, in every display.

import assert from "node:assert/strict";
import { openWatch } from "../../cli/dashboard/watch.ts";
import { runPage } from "../../cli/report/run_page.ts";
import { sweepPage } from "../../cli/report/sweep_page.ts";
import { summaryText } from "../../cli/text/summary.ts";
import { resultsTable } from "../../cli/text/sweep.ts";
import { formatNumber } from "../../lib/format.ts";
import { RunControl } from "../../lib/run/control.ts";
import { loadScenario } from "../../lib/scenario/load.ts";
import { relaxationRows } from "../../lib/store/relaxation_log.ts";
import { RunFolder } from "../../lib/store/run_folder.ts";
import { runInFolder } from "../../lib/store/run_in_folder.ts";
import { planSweep } from "../../lib/sweep/plan.ts";
import { readSweep } from "../../lib/sweep/read_sweep.ts";
import { runJobs } from "../../lib/sweep/run_jobs.ts";
import { writePlan } from "../../lib/sweep/sweep_folder.ts";
import { resumeIn, workspace } from "../run/support.ts";
import { resultsOf, withScenario } from "../sweep/support.ts";
import { dashboard, drawn, titles } from "./drawn.ts";
import { LIVING_NETWORK } from "./living_network.ts";

const IMPLICIT = ["time.scheme=implicit", "time.relax=5"];

Deno.test("an adaptive relaxation shows its exact time, and keeps its rows through a stop", async () => {
  using work = workspace();
  await resumeIn(work, "a", IMPLICIT, 6);
  const rows = [...relaxationRows(work.join("a"))], { time, step_size } = rows[5];
  assert(Math.abs(time - rows.reduce((sum, row) => sum + row.step_size, 0)) < 1e-12);
  const screen = dashboard(work.join("a"));
  assert.match(screen, new RegExp(`step 6/~\\d+  t = ${formatNumber(time)} of 5`));
  assert(screen.includes(`Step size ${formatNumber(step_size, 2)}`));

  // Rows past the checkpoint, as a kill leaves them.
  work.write("a/relaxation.csv", `${work.read("a/relaxation.csv")}7,0.5\n8,0.`);
  await resumeIn(work, "a", IMPLICIT);
  await resumeIn(work, "b", IMPLICIT);
  assert.equal(work.read("a/relaxation.csv"), work.read("b/relaxation.csv"));
  assert.equal([...relaxationRows(work.join("a"))].at(-1).time, 5);
});

Deno.test("implicit steps show their size and their iterations", async () => {
  using work = workspace();
  const summary = await resumeIn(work, "a", IMPLICIT), run = new RunFolder(work.join("a"));
  const { substeps, newton_iterations: newton } = run.series();
  assert.match(
    dashboard(run.directory, 120, 40),
    new RegExp(`Step size [^]*Newton ${newton.at(-1)} [^]*Convergence`),
  );
  const text = summaryText(summary, run.directory), total = substeps.reduce((a, b) => a + b);
  assert(text.includes(`Implicit relaxation: ${summary.relax_steps} substeps`), text);
  assert(text.includes(`Implicit steps: ${total} substeps`), text);
  const shown = titles(runPage(run)).filter((title) => /Step size|Iterations|Converg/.test(title));
  assert.equal(shown.length, 5);
});

Deno.test("a living network shows its links by species, and its bundles", async () => {
  using work = workspace(LIVING_NETWORK);
  const summary = await resumeIn(work, "a"), { structure } = summary, directory = work.join("a");
  const screen = dashboard(directory, 120, 40), page = runPage(new RunFolder(directory));
  assert(structure.links_bridge > 0 && structure.links_motor > 0);
  for (const name of ["bridge", "motor"]) {
    assert(screen.includes(`${name} ${structure[`links_${name}`]}`), screen);
    assert(page.includes(`>${name}</text>`));
  }
  assert(screen.includes(`single ends ${structure.single_ends}`), screen);
  assert(dashboard(directory).includes(`Bundles ${structure.bundles}`));
  assert(summaryText(summary, directory).includes(`${structure.links} transient links`));
  assert(["Links", "Single ends", "Bundles", "Bundling"].every((x) => titles(page).includes(x)));
});

Deno.test("an implicit chain shares its relaxation, and every display has its drift", async () => {
  using temp = withScenario();
  const set = ["time.scheme=implicit", "time.step=", "flow.strain_amplitude=1e-4"];
  const planned = planSweep(temp.scenario, { vary: ["flow.frequency=2,4"], chain: true, set });
  const folder = temp.join("out");
  Deno.mkdirSync(folder);
  writePlan(folder, planned, false);
  await runJobs(folder, { threads: 1, control: new RunControl() });
  const sweep = readSweep(folder), [row, next] = resultsOf(folder);
  assert.deepEqual([sweep.relaxations.length, next.started_from, +next.step], [
    1,
    row.folder,
    1 / 160,
  ]);

  const alone = loadScenario(temp.scenario, { set: [...set, "flow.frequency=2"] });
  const { moduli } = await runInFolder(alone, { directory: temp.join("alone"), threads: 1 });
  assert(Math.abs(row.viscous_detrended / moduli.detrended.viscous - 1) < 1e-3);
  assert.equal(row.drifting, "true");
  const detrended = formatNumber(+row.viscous_detrended);
  const error = `± ${formatNumber(+row.viscous_standard_error, 2)}`;
  const run = sweep.points[0].folder;
  const texts = [
    resultsTable(sweep),
    sweepPage(sweep),
    drawn(openWatch(folder).draw, 120),
    dashboard(run, 100, 40),
  ];
  for (const text of texts) {
    assert([detrended, error, "drift"].every((part) => text.includes(part)), text);
  }
});
