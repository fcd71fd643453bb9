import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { writeAtomically } from "../../lib/files.ts";
import { AppendLog, EMPTY_MARK } from "../../lib/store/append_log.ts";
import { failingDisk, FULL, STALE } from "./failing_disk.ts";
import { resumeIn, workspace } from "./support.ts";

const contents = (work, out) =>
  Object.fromEntries(
    [...Deno.readDirSync(work.join(out))].map(({ name }) => [name, work.read(`${out}/${name}`)]),
  );

Deno.test("--resume gives up no results, whichever files are gone", async () => {
  using work = workspace();
  await resumeIn(work, "finished");
  await resumeIn(work, "stopped", [], 30);
  for (const source of ["finished", "stopped"]) {
    for (const gone of [[], ["summary.json"], ["fibers.csv"], ["scenario.toml"], ["series.csv"]]) {
      cpSync(work.join(source), work.join("a"), { recursive: true });
      for (const name of ["checkpoint.bin", ...gone]) Deno.removeSync(work.join("a", name));
      const before = contents(work, "a");
      for (const end of [1, 3]) {
        await assert.rejects(
          resumeIn(work, "a", [`time.end=${end}`]),
          /--force.*deletes its series/,
        );
      }
      assert.deepEqual(contents(work, "a"), before);
    }
  }
  Deno.removeSync(work.join("finished/checkpoint.bin"));
  const before = contents(work, "finished");
  assert.equal((await resumeIn(work, "finished")).status, "finished");
  assert.deepEqual(contents(work, "finished"), before);
});

Deno.test("an end between the checkpoint and the last row is refused", async () => {
  using work = workspace();
  await resumeIn(work, "a", [], 10);
  await resumeIn(work, "a");
  work.write("a/checkpoint.bin", "damaged");
  await assert.rejects(resumeIn(work, "a", ["time.end=1"]), /has reached t = 2, past the end/);
});

Deno.test("after a failure to write, the summary claims only what the series holds", async () => {
  using work = workspace();
  const set = ["time.end=30", "output.frame_interval=99"];
  let writes = 0;
  {
    const isRows = (bytes) => /^\d+,/.test(new TextDecoder().decode(bytes.subarray(0, 9)));
    using _disk = failingDisk((_, name, [bytes]) =>
      name === "writeSync" && isRows(bytes) && ++writes > 2 && FULL
    );
    await assert.rejects(resumeIn(work, "a", set), /series\.csv: the disk is full/);
  }
  const { steps, time, cycles } = work.summary("a");
  const rows = work.read("a/series.csv").split("\n").length - 2;
  assert.deepEqual([steps, time, cycles.length], [rows, rows * 0.05, Math.floor(rows / 20)]);
  await resumeIn(work, "a", set);
  await resumeIn(work, "b", set);
  work.assertSameResults("a", "b");
});

Deno.test("the drift is warned of by the cycles measured in the end, resumed or not", async () => {
  using work = workspace();
  const drifts = ({ warnings }) => warnings.filter((message) => /drift/.test(message));
  const small = (end) => ["flow.strain_amplitude=1e-4", `time.end=${end}`];
  assert.equal(drifts(await resumeIn(work, "a", small(2))).length, 1);
  const [resumed, unbroken] = [
    await resumeIn(work, "a", small(4)),
    await resumeIn(work, "b", small(4)),
  ];
  assert.deepEqual(drifts(resumed), drifts(unbroken));
  work.assertSameResults("a", "b");
  assert.deepEqual(drifts(await resumeIn(work, "c", ["time.relax=60", "time.end=4"])), []);
});

Deno.test("a file is synced, then renamed, and then its folder is synced", () => {
  using work = workspace();
  using disk = failingDisk((_, name) => name === "syncSync" && "Invalid argument (os error 22)");
  writeAtomically(work.join("a"), "text");
  assert.deepEqual(disk.calls.slice(-3), ["syncDataSync", "renameSync", "syncSync"]);
});

Deno.test("a stale handle never leaves a file short in silence", () => {
  using work = workspace();
  using log = new AppendLog(work.join("log"), EMPTY_MARK);
  log.append("first");
  log.flush();
  work.write("log", "fir");
  using _disk = failingDisk((call, name) => name === "writeSync" && call < 9 && STALE);
  log.append("second");
  assert.throws(() => log.commit(), /a part of it has been lost/);
  const parts = [new Uint8Array(4), new Uint8Array(4)].values();
  assert.throws(() => writeAtomically(work.join("a"), parts), /Stale file handle/);
});
