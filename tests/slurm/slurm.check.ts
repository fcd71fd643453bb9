// Sweeps on a real Slurm. `deno task test:slurm` starts one for them.

import assert from "node:assert/strict";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { exists } from "../../lib/files.ts";
import { RunFolder } from "../../lib/store/run_folder.ts";
import { readSweep } from "../../lib/sweep/read_sweep.ts";
import { server } from "../gpu/stand_in.ts";
import { fibril } from "../support/cli.ts";
import { waitFor } from "../support/temp.ts";
import { resultsOf, withScenario } from "../sweep/support.ts";

const configuration = Deno.env.get("SLURM_CONF");
assert(
  configuration && configuration === Deno.env.get("FIBRIL_TEST_SLURM"),
  "these tests signal and cancel jobs, so they run only through tests/slurm/run.sh",
);

const POLL_MS = 200;

async function slurm(...command: string[]) {
  const { code, stdout, stderr } = await fibril([], { command });
  assert.equal(code, 0, stderr);
  return stdout.trim();
}

const emptyQueue = () =>
  waitFor("an empty queue", () => delay(POLL_MS).then(async () => !await slurm("squeue", "-h")));

async function submit(args: string[], cwd: string, env?: Record<string, string>) {
  const { code, stdout, stderr } = await fibril(["sweep", ...args, "--slurm"], { cwd, env });
  assert.equal(code, 0, stderr);
  return [...stdout.matchAll(/Submitted job (\d+)/g)].map((match) => match[1]);
}

async function assertEqualsLocal(args: string[], cwd: string, out: string) {
  const local = await fibril(["sweep", ...args, "--out", "local", "--threads", "1"], { cwd });
  for (const { name, status } of readSweep(join(cwd, "local")).points) {
    const files = status === "finished" ? [`${name}/series.csv`, `${name}/fibers.csv`] : [];
    for (const file of [...files, "results.csv"]) {
      const [here, there] = ["local", out].map((top) =>
        Deno.readTextFileSync(join(cwd, top, file))
      );
      assert(here === there, `${file} differs from the local sweep's`);
    }
  }
  return local.code;
}

Deno.test("an array gives a local sweep's results, whatever the paths and values hold", async () => {
  using temp = withScenario();
  const out = `it's a "sweep" %j $(touch oops) \`x\`;é`, comment = `a "b" 'c' $HOME \\ #d`;
  const args = [
    "network.toml",
    ...["--vary", "flow.frequency=1,2", "--vary", "links.stiffness=0.5,1e5"],
    ...["--vary", `title=bob's "net" $(touch oops)`],
  ];
  const sbatch = ["--partition=other", "-t 10", `--comment=${comment}`, "--export=NONE", "--hold"];
  const command = [...args, "--out", out, ...sbatch.map((option) => `--sbatch=${option}`)];
  const [relax, points] = await submit(command, temp.path, { SBATCH_PARTITION: "main" });
  const shown = await slurm("squeue", "-h", "-j", points, "-o", "%P|%l|%K|%k|%E");
  assert(shown.startsWith(`other|10:00|0-3|${comment}|afterany:${relax}`), shown);

  const again = await fibril(["sweep", ...command, "--slurm"], { cwd: temp.path });
  assert.equal(again.code, 2);
  assert.match(again.stderr, /still in Slurm's queue/);

  // The script alone, as a user might submit it, carries the same options.
  const alone = await slurm("sbatch", "--parsable", temp.join(out, "slurm", "relax.sh"));
  assert.equal(await slurm("squeue", "-h", "-j", alone, "-o", "%P|%k"), `other|${comment}`);
  await slurm("scancel", alone);

  await slurm("scontrol", "release", `${relax},${points}`);
  await emptyQueue();
  assert.deepEqual(
    resultsOf(temp.join(out)).map((row) => row.status),
    ["finished", "blocked", "finished", "blocked"],
  );
  assert.equal(await assertEqualsLocal(args, temp.path, out), 1);
  assert.match(temp.read(`${out}/slurm/points-${points}_0.log`), /finished: G′/);
  assert(!exists(temp.join(out, "oops")) && !exists(temp.join("oops")));
});

Deno.test("requeued in its relaxation and in its chain, a sweep equals a local one", async () => {
  using temp = withScenario();
  // Each of the two jobs lasts for seconds, and the signal comes at its start.
  const args = ["network.toml", "--vary", "flow.frequency=1,0.002,2", "--chain"];
  args.push("--set", "time.relax=1500");
  const ids = await submit([...args, "--out", "out"], temp.path);
  const { relaxations, points } = readSweep(temp.join("out"));
  for (const [at, { folder }] of [relaxations[0], points[1]].entries()) {
    await waitFor("the job to run", () => new RunFolder(folder).state() === "running");
    await slurm("scancel", "--batch", "--signal=USR1", `${ids[at]}_0`);
  }
  await emptyQueue();
  for (const [at, name] of ["relax", "points"].entries()) {
    const log = temp.read(`out/slurm/${name}-${ids[at]}_0.log`);
    assert.match(log, /back in the queue[^]*Resuming after step/);
  }
  assert.equal(await assertEqualsLocal(args, temp.path, "out"), 0);
  assert.deepEqual(await submit(["out"], temp.path), []);
});

Deno.test("a time limit requeues a task by itself, and scancel ends it for good", async () => {
  using temp = withScenario();
  const args = ["network.toml", "--vary", "time.cycles=1e7", "--set", "time.relax=0"];
  args.push("--set", "output.frame_interval=1e6", "--out", "out", "--sbatch=--time=2");
  const [id] = await submit(args, temp.path);
  const log = () => temp.read(`out/slurm/points-${id}_0.log`);
  await waitFor("a requeue", () => log().includes("Resuming after step"));
  await slurm("scancel", id);
  await emptyQueue();
  assert.equal(resultsOf(temp.join("out"))[0].status, "interrupted");
  const run = new RunFolder(readSweep(temp.join("out")).points[0].folder);
  let steps = 0;
  for (const row of run.rows()) assert.equal(row.step, ++steps);
  assert.equal(steps, run.summary().steps);
});

Deno.test("a folder with a backslash gets its results and its log", async () => {
  using temp = withScenario();
  const out = "back\\slash %j";
  await submit(["network.toml", "--vary", "seed=1", "--out", out], temp.path);
  await emptyQueue();
  assert.match(temp.read(`${out}/slurm/points.log`), /finished: G′/);
});

Deno.test("what sbatch refuses is bad input, and leaves nothing in the queue", async () => {
  using temp = withScenario();
  const args = ["sweep", "network.toml", "--vary", "seed=1,2", "--slurm", "--sbatch=-p nowhere"];
  const { code, stderr } = await fibril(args, { cwd: temp.path });
  assert.equal(code, 2);
  assert.match(stderr, /invalid partition/i);
  assert.equal(await slurm("squeue", "-h"), "");
});

Deno.test("more points than MaxArraySize run, under --quiet and a soft ulimit -v", async () => {
  using temp = withScenario();
  const args = ["network.toml", "--vary", "flow.frequency=1..9"];
  // Slurm passes on the limits that sbatch has.
  const sbatch = await slurm("which", "sbatch");
  Deno.chmodSync(temp.write("sbatch", `#!/bin/sh\nulimit -S -v 8000000\n${sbatch} "$@"`), 0o755);
  const { code, stdout, stderr } = await fibril(
    ["sweep", ...args, "--out", "out", "--slurm", "--sbatch=--quiet"],
    { cwd: temp.path, env: { PATH: `${temp.path}:${Deno.env.get("PATH")}` } },
  );
  assert.equal(code, 0, stderr);
  assert.match(stdout, /Submitted job \d+ \(points, 4 tasks\)/);
  await emptyQueue();
  assert.equal(await assertEqualsLocal(args, temp.path, "out"), 0);
});

Deno.test("tasks take the GPU that Slurm gave them or none, and outlive its loss", async () => {
  using temp = withScenario();
  const env = await server(temp, 2);
  const sets = ["fluid.hydrodynamics=full", "time.relax=0", "time.measure_cycles=1"];
  const sweep = async (out: string, options: string[], more = {}) => {
    const args = ["network.toml", "--vary", "seed=1,2", "--out", out, "--sbatch=--hold"];
    args.push(...options, ...sets.flatMap((set) => ["--set", set]));
    const [id] = await submit(args, temp.path, { ...env, ...more });
    await slurm("scontrol", "release", id);
    await emptyQueue();
    return readSweep(temp.join(out)).points.map(({ folder }) => new RunFolder(folder).summary());
  };
  const oneGpu = ["--sbatch=--gres=gpu:1", "--threads", "1"], lost = { LOSE_AT: "30" };

  const failed = await sweep("gpu", [...oneGpu, "--backend", "gpu"], lost);
  assert.deepEqual(failed.map(({ adapter }) => adapter).sort(), ["Card 1", "Card 2"]);
  assert(failed.every(({ status, steps }) => status === "failed" && steps > 0));
  for (const { status, warnings } of await sweep("auto", oneGpu, lost)) {
    assert.equal(status, "finished");
    assert.match(warnings.join(), /device was lost/);
  }
  for (const { backend_reason } of await sweep("none", [])) assert.match(backend_reason, /no GPU/);
});
