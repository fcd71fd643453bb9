import assert from "node:assert/strict";
import { exists } from "../../lib/files.ts";
import { readSweep } from "../../lib/sweep/read_sweep.ts";
import { fibril, startFibril } from "../support/cli.ts";
import { waitFor } from "../support/temp.ts";
import { resultsOf, withScenario } from "./support.ts";

const SWEEP = ["sweep", "network.toml", "--out", "out", "--threads", "1"];

Deno.test("a failed point gives exit 1 and leaves the others their results", async () => {
  using temp = withScenario();
  const args = [...SWEEP, "--vary", "links.stiffness=1e5,0.5", "--set", "time.relax=0"];
  const { code, stdout, stderr } = await fibril([...args, "--progress", "json"], {
    cwd: temp.path,
  });
  assert.equal(code, 1);
  assert.match(stderr, /links.stiffness=100000 failed: .*unstable/);
  const events = stdout.trim().split("\n").map((line) => JSON.parse(line));
  const ends = events.filter(({ event }) => event === "job_end");
  assert.deepEqual(ends.map(({ status }) => status), ["failed", "finished"]);
  const [failed, finished] = resultsOf(temp.join("out"));
  assert.deepEqual([failed.elastic, finished.cycles], ["", "2"]);
});

Deno.test("bad input and a dry run write nothing", async () => {
  using temp = withScenario();
  const cwd = temp.path;
  assert.equal((await fibril([...SWEEP, "--vary", "flow.frequency=1,-1"], { cwd })).code, 2);
  const dry = await fibril([...SWEEP, "--vary", "flow.frequency=3", "--dry-run"], { cwd });
  assert.match(dry.stdout, /frequency=3 +0.01667 +100 +3 \+ 2 +relax-/);
  assert(!exists(temp.join("out")));
});

Deno.test("a second process is refused, and signals leave a sweep that can go on", async () => {
  using temp = withScenario();
  const cwd = temp.path, args = [...SWEEP, "--vary", "time.cycles=2,1e7,3"];
  const state = () => readSweep(temp.join("out"));
  const running = () => waitFor("the long point", () => state().points[1].status === "running");
  await using first = startFibril(args, { cwd });
  await running();
  const second = await fibril([...args, "--force"], { cwd });
  assert.deepEqual([second.code, state().active], [2, true]);
  assert.match(second.stderr, /in use by another fibril process/);
  assert.equal((await first.kill("SIGTERM")).code, 143);
  const stopped = ["finished", "interrupted", "pending"];
  assert.deepEqual(resultsOf(temp.join("out")).map((row) => row.status), stopped);

  await using third = startFibril(["sweep", "out", "--threads", "1"], { cwd });
  await waitFor("the resumed point", () => third.output.stdout.includes("Resuming"));
  await third.kill("SIGKILL");
  assert.deepEqual([state().points.map((point) => point.status), state().active], [stopped, false]);
});

Deno.test("a signal gets through to a long run of tiny steps, whenever it comes", async () => {
  for (const wait of [90, 120, 150]) {
    using temp = withScenario();
    const args = ["network.toml", "--vary", "flow.frequency=1,0.002", "--chain", "--out", "out"];
    await using sweep = startFibril(["sweep", ...args, "--threads", "1"], { cwd: temp.path });
    await waitFor("the long point", () => sweep.output.stdout.includes("1/30,000"));
    await new Promise((resolve) => setTimeout(resolve, wait));
    assert.equal((await sweep.kill("SIGTERM")).code, 143);
  }
});
