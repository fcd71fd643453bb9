// A spectrum's folder, after files have gone missing.

import assert from "node:assert/strict";
import { exportRun } from "../../cli/export/mod.ts";
import { solveIn, TINY_SPECTRUM } from "./spectrum_support.ts";
import { workspace } from "./support.ts";

const TABLES = ["spectrum.csv", "relaxation_modulus.csv"];
const CHECKPOINTS = ["checkpoint.bin", "checkpoint.previous.bin"];

function spectrumWork() {
  const work = workspace(TINY_SPECTRUM);
  return {
    ...work,
    solve: (out, ...rest) => solveIn(work.join("tiny.toml"), work.join(out), ...rest),
    tables: (out) => TABLES.map((name) => work.read(`${out}/${name}`)),
    remove: (out, names) => names.forEach((name) => Deno.removeSync(work.join(out, name))),
  };
}

Deno.test("deleted tables of a spectrum come back, with or without a checkpoint", async () => {
  using work = spectrumWork();
  await work.solve("whole");
  await work.solve("a", 2);
  for (const lost of [TABLES, TABLES, [...TABLES, ...CHECKPOINTS]]) {
    work.remove("a", lost);
    assert.equal((await work.solve("a")).status, "finished");
    assert.deepEqual(work.tables("a"), work.tables("whole"));
  }
  assert.match(await exportRun(work.join("a"), { format: "npz", every: 1 }), /Wrote 1 frame/);
});

Deno.test("half a spectrum without its checkpoint is refused and kept, as are other frequencies", async () => {
  using work = spectrumWork();
  const set = ["time.relax=0"];
  await work.solve("a", 2, set);
  const before = work.read("a/spectrum.csv");
  await assert.rejects(work.solve("a", 1, [...set, "spectrum.frequencies=[1]"]), /changed physics/);
  for (
    const lost of [["checkpoint.bin"], ["fibers.csv", TABLES[1]], ["summary.json", "scenario.toml"]]
  ) {
    work.remove("a", lost);
    await assert.rejects(work.solve("a", 1, set), /holds results, but no checkpoint/);
    assert.equal(work.read("a/spectrum.csv"), before);
  }
});
