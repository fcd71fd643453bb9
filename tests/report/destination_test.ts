import assert from "node:assert/strict";
import { exportRun } from "../../cli/export/mod.ts";
import { writeReport } from "../../cli/report/mod.ts";
import { workspace } from "../run/support.ts";

Deno.test("reports and exports replace nothing unasked, and never a run's own files", async () => {
  using work = workspace();
  await work.run("a", ["time.end=0.2"]);
  const folder = work.join("a"), mine = work.write("mine.html", "mine");
  assert.equal(writeReport(folder, { force: false }), writeReport(folder, { force: false }));
  assert.throws(() => writeReport(folder, { out: mine, force: false }), /--force/);
  assert.throws(
    () => writeReport(folder, { out: work.join("a/series.csv"), force: true }),
    /must end in \.html/,
  );
  assert.equal(work.read("mine.html"), "mine");

  for (const format of ["vtk", "npz"]) {
    assert.match(exportRun(folder, { format, every: 1, force: false }), /5 frames/);
    assert.throws(() => exportRun(folder, { format, every: 1, force: false }), /--force/);
    assert.match(exportRun(folder, { format, every: 3, force: true }), /3 frames/);
  }
  assert.equal([...Deno.readDirSync(work.join("a/vtk"))].length, 3 * 3 + 3);
  assert.throws(
    () => exportRun(work.path, { format: "vtk", every: 1, force: false }),
    /not a run folder/,
  );
});
