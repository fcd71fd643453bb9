// A spectrum, in every display.

import assert from "node:assert/strict";
import { drawChart } from "../../cli/plot/chart.ts";
import { spectrumChart } from "../../cli/plot/spectrum_chart.ts";
import { runPage } from "../../cli/report/run_page.ts";
import { summaryText } from "../../cli/text/summary.ts";
import { formatNumber } from "../../lib/format.ts";
import { RunFolder } from "../../lib/store/run_folder.ts";
import { solveIn, TINY_SPECTRUM } from "../run/spectrum_support.ts";
import { workspace } from "../run/support.ts";
import { dashboard, drawn, titles } from "./drawn.ts";

Deno.test("a power law is a straight line, and no line reaches a doubted point", () => {
  const points = [1, 10, 100, 1e3, 1e4].map((frequency) => ({
    frequency,
    elastic: frequency ** 2,
    viscous: frequency ** 2,
    status: frequency < 100 ? "unstable" : "ok",
  }));
  const rect = { x: 0, y: 0, width: 80, height: 24 };
  const lines = drawn((screen) => drawChart(screen, rect, spectrumChart(points))).split("\n");
  const found = (pattern) =>
    lines.flatMap((line, y) => y > 0 && pattern.test(line) ? [[line.search(pattern), y]] : []);
  const marks = found(/[×?]/), [first, , , , last] = marks;
  assert.deepEqual([marks.length, found(/\?/).length], [5, 2]);
  marks.forEach((mark, i) =>
    mark.forEach((at, axis) =>
      assert(Math.abs(at - first[axis] - i * (last[axis] - first[axis]) / 4) <= 1)
    )
  );
  assert(found(/[\u2801-\u28ff]/).every(([, y]) => y <= marks[2][1]));
});

Deno.test("a spectrum shows as it fills in, and its doubts are marked everywhere", async () => {
  using work = workspace(TINY_SPECTRUM);
  const directory = work.join("a"), solve = (n) => solveIn(work.join("tiny.toml"), directory, n);
  const half = await solve(2), screen = dashboard(directory);
  assert.match(screen, /33% +2 of 6 frequencies[^]*Spectrum.*Residual at 0.1[^]*1e-4/);
  assert(screen.includes(formatNumber(half.spectrum.points[0].viscous)) && !screen.includes("?"));
  assert.match(summaryText(half, directory), /2 of 6 frequencies[^]*--resume[^]*holds at every/);

  const summary = await solve(), lowest = `(${formatNumber(summary.spectrum.points[0].viscous)})`;
  const text = summaryText(summary, directory), page = runPage(new RunFolder(directory));
  assert.match(text, /\? not valid[^]*Plateau[^]*Crossing[^]*drifting at \d frequencies from 1e-4/);
  assert(dashboard(directory).includes(lowest) && page.includes(lowest));
  assert.deepEqual(titles(page).slice(0, 2), ["Elastic and viscous moduli", "Relaxation modulus"]);
  assert.match(page, /class="doubt" d="M/);
  Deno.removeSync(work.join("a/live.json"));
  assert.match(dashboard(directory), /100% +6 frequencies[^]*not valid/);
});

Deno.test("JSON progress has an event for each frequency", async () => {
  using work = workspace(TINY_SPECTRUM);
  const { stdout } = await work.run("a", [], "--progress", "json", "--threads", "1");
  const events = stdout.trim().split("\n").map((line) => JSON.parse(line));
  assert.deepEqual(
    events.filter(({ event }) => event === "frequency")
      .map(({ solved, viscous, status }) => [solved, viscous, status]),
    events.at(-1).spectrum.points.toReversed().map((row, i) => [i + 1, row.viscous, row.status]),
  );
});
