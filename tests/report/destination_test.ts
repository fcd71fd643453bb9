import assert from "node:assert/strict";
import { writeReport } from "../../cli/report/mod.ts";
import { workspace } from "../run/support.ts";

Deno.test("reports replace nothing unasked, and never a run's own files", async () => {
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
});
