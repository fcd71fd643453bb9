import assert from "node:assert/strict";
import { InputError, RunError } from "../../lib/errors.ts";
import { RunControl } from "../../lib/run/control.ts";
import { planSweep } from "../../lib/sweep/plan.ts";
import { readSweep } from "../../lib/sweep/read_sweep.ts";
import { runJobs } from "../../lib/sweep/run_jobs.ts";
import { checkFolder, writePlan } from "../../lib/sweep/sweep_folder.ts";
import { failingDisk, FULL, STALE } from "../run/failing_disk.ts";
import { resultsOf, withScenario } from "./support.ts";

const CHAIN = {
  vary: ["flow.frequency=1,2,3"],
  chain: true,
  set: [
    ...["fibers.0.count=4", "links.count=2", "numerics.nodes=8", "time.relax=0.1"],
    ...["time.measure_cycles=1", "rheology.discard_cycles=0", "output.frame_interval=9"],
  ],
};
/** Every so many calls fail. FIBRIL_EVERY_WRITE=1 fails each in turn, which takes minutes. */
const STRIDE = Deno.env.get("FIBRIL_EVERY_WRITE") ? 1 : 131;

async function sweep(planned, folder) {
  checkFolder(folder, planned, false);
  writePlan(folder, planned, false);
  await runJobs(folder, { threads: 1, control: new RunControl() });
}

function setUp() {
  const temp = withScenario(), planned = planSweep(temp.scenario, CHAIN);
  /** Returns the calls that it made. */
  const run = async (out, fault = () => {}, options = {}) => {
    Deno.mkdirSync(temp.join(out), { recursive: true });
    using disk = failingDisk(fault, options);
    await sweep(planned, temp.join(out)).catch((error) => {
      if (!(error instanceof RunError || error instanceof InputError)) throw error;
    });
    return disk.calls;
  };
  return { ...temp, run, results: (out) => temp.read(`${out}/results.csv`) };
}

Deno.test("a chain ends with the same numbers, whichever write fails", async () => {
  using work = setUp();
  const { length } = await work.run("unbroken");
  assert(resultsOf(work.join("unbroken")).every((row) => row.viscous > 0));
  const faults = {
    once: (at) => (call) => call === at && FULL,
    // As on a full disk, where small files still fit now and then.
    briefly: (at) => (call) => call >= at && call < at + 6 && FULL,
    lasting: (at) => (call) => call >= at && FULL,
  };
  for (const [kind, [name, fault]] of Object.entries(faults).entries()) {
    for (let at = 1 + 44 * kind % STRIDE; at <= length; at += STRIDE) {
      await work.run("out", fault(at));
      await work.run("out");
      assert.equal(work.results("out"), work.results("unbroken"), `${name}, at call ${at}`);
      Deno.removeSync(work.join("out"), { recursive: true });
    }
  }
});

Deno.test("a chain waits for a point that could not be written", async () => {
  using work = setUp();
  await work.run("out", (_, __, [path]) => /frequency=2.fibers/.test(path) && FULL);
  const { points } = readSweep(work.join("out"));
  assert.deepEqual(points.map(({ status }) => status), ["finished", "failed", "pending"]);
});

Deno.test("stale handles, in reading and in writing, pass unnoticed", async () => {
  using work = setUp();
  await work.run("unbroken");
  await work.run("out", (call) => call % 41 === 0 && STALE, { reads: true });
  assert.equal(work.results("out"), work.results("unbroken"));
});

Deno.test("advice on a job that cannot resume spares the others, and --force is spelled out", async () => {
  using work = setUp();
  await work.run("out");
  for (const name of ["summary.json", "checkpoint.bin"]) {
    Deno.removeSync(work.join("out/frequency=3", name));
  }
  await work.run("out");
  const { error } = readSweep(work.join("out")).points[2];
  assert.match(error, /no checkpoint[^]*remove .*frequency=3/);
  assert.doesNotMatch(error, /--force/);
  const other = planSweep(work.scenario, { ...CHAIN, set: [...CHAIN.set, "seed=8"] });
  assert.throws(() => checkFolder(work.join("out"), other, false), /--force.*deletes.*4 folders/);
});
