import fc from "fast-check";
import assert from "node:assert/strict";
import { drawRun } from "../../cli/dashboard/run_layout.ts";
import { RunWatcher } from "../../cli/dashboard/run_watcher.ts";
import { repaint, Screen, widthOf } from "../../cli/plot/screen.ts";
import { loadScenario } from "../../lib/scenario/load.ts";
import { runInFolder } from "../../lib/store/run_in_folder.ts";
import { workspace } from "../run/support.ts";
import { ROOT } from "../support/cli.ts";

async function viewOf(work, path, set) {
  const directory = work.join("run");
  await runInFolder(loadScenario(path, { set }), { directory, existing: "replace" });
  return { ...new RunWatcher(directory).look(), keys: "q quit" };
}

function drawn(view, width = 80, height = 24) {
  const screen = new Screen(width, height);
  drawRun(screen, view);
  return screen.lines(false);
}

Deno.test("every line fits any window, whatever the title", async () => {
  using work = workspace();
  const view = await viewOf(work, work.join("tiny.toml"), [
    "fluid.hydrodynamics=full",
    "title=肌动蛋白网络 e\u0301 🧬".repeat(1) + "网".repeat(40),
  ]);
  const property = fc.property(
    fc.integer({ min: 1, max: 220 }),
    fc.integer({ min: 1, max: 60 }),
    (width, height) => {
      const lines = drawn(view, width, height);
      assert.deepEqual(lines.map(widthOf), new Array(height).fill(width));
      assert.doesNotMatch(lines.join(), /NaN|undefined|Infinity/);
    },
  );
  fc.assert(property, { seed: 6, numRuns: 150 });
});

Deno.test("panels that mean nothing give way", async () => {
  using work = workspace();
  const titles = async (path, ...set) =>
    [...drawn(await viewOf(work, path, set)).join().matchAll(/╭ (\w+)/g)].map(([, word]) => word)
      .join(" ");
  assert.equal(
    await titles(work.join("tiny.toml")),
    "Stress Fibers Moduli Stress Fiber Step Health",
  );
  assert.equal(
    await titles(`${ROOT}scenarios/three-sheared.toml`, "time.end=0.2"),
    "Stress Fibers GMRES Residual Step Health",
  );
  assert.equal(
    await titles(`${ROOT}scenarios/four-falling.toml`, "time.end=0.02"),
    "Fiber Fibers GMRES Residual Step Health",
  );
});

Deno.test("under-resolved fibers and a dead run are called out", async () => {
  using work = workspace();
  const view = await viewOf(work, work.join("tiny.toml"), []);
  const progress = { ...view.progress, last: { ...view.progress.last, chebyshevTail: 0.05 } };
  assert.match(
    drawn({ ...view, progress, state: "dead" }).join(),
    /● dead.*UNDER-RESOLVED.*process is gone/,
  );
});

Deno.test("only lines that changed are written again", () => {
  assert.equal(repaint(["a", "b"], ["a", "b"]), "");
  assert.equal(repaint(["a", "b"], ["a", "c"]), "\x1b[?2026h\x1b[2;1Hc\x1b[?2026l");
});
