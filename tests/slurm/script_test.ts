// What can be told without a Slurm: quoting, options, and the batch script under bash alone.

import fc from "fast-check";
import assert from "node:assert/strict";
import { hasControl, shellLine } from "../../cli/quote.ts";
import { arrayOptions } from "../../cli/slurm/batch_script.ts";
import { optionWords, parseSbatchOptions } from "../../cli/slurm/sbatch_options.ts";
import { exists } from "../../lib/files.ts";
import { fibril } from "../support/cli.ts";
import { resultsOf, withScenario } from "../sweep/support.ts";

Deno.test("bash reads any quoted word back as it was", async () => {
  const unit = fc.constantFrom(..."a '\"\\$`!*~#;&|(){}%=\n\t\x1b\u0085é");
  const words = fc.sample(fc.string({ unit }), { seed: 1, numRuns: 300 }), line = shellLine(words);
  assert(!hasControl(line));
  const { stdout } = await fibril([`printf '%s\\0' ${line}`], { command: ["bash", "-c"] });
  assert.deepEqual(stdout.split("\0").slice(0, -1), words);
});

Deno.test("the user's sbatch options replace or add to the sweep's own", () => {
  const given = ["-J mine", "array=%2", "--dependency afterok:5", "-pgpu", "--comment=a -b"];
  const fibril = { words: [], environment: {} };
  const settings = { folder: "", fibril, backend: "cpu", sbatch: parseSbatchOptions(given) };
  const line = arrayOptions({ name: "points", tasks: [["a"], ["b"], ["c"]] }, settings, "9")
    .flatMap((option) => optionWords(option)).join("|");
  assert.match(line, /^--job-name=mine\|--array=0-2%2\|--dependency=afterany:9,afterok:5\|/);
  assert.match(line, /\|-p\|gpu\|--comment=a -b$/);
  for (const bad of ["--array=1-3", "--wrap=x", "--time=1 --mem=1G", "--comment=a\nb", ""]) {
    assert.throws(() => parseSbatchOptions([bad]), /--sbatch/, bad);
  }
});

Deno.test("the scripts that a dry run prints are submitted, and run side by side", async () => {
  using temp = withScenario();
  const out = `it's a "sweep" $(touch oops)`, cwd = temp.path;
  Deno.chmodSync(temp.write("sbatch", "#!/bin/sh\necho 17\n"), 0o755);
  Deno.chmodSync(temp.write("scontrol", "#!/bin/sh\necho MaxArraySize = 1001\n"), 0o755);
  const env = { PATH: `${cwd}:${Deno.env.get("PATH")}` };
  const args = ["sweep", "network.toml", "--vary", "flow.frequency=1,2,3", "--out", out, "--slurm"];
  const dry = await fibril([...args, "--dry-run"], { cwd, env });
  assert(!exists(temp.join(out)));
  assert.equal((await fibril(args, { cwd, env })).code, 0);
  const scripts = ["relax", "points"].map((name) => `${out}/slurm/${name}.sh`);
  assert.equal(dry.stdout.replace("RELAX_JOB_ID", "17"), scripts.map(temp.read).join("\n"));

  const task = async (script: string, id: number) =>
    (await fibril([script], { cwd, command: ["bash"], env: { SLURM_ARRAY_TASK_ID: `${id}` } }))
      .code;
  assert.equal(await task(scripts[1], 0), 1, "a point cannot start before its relaxation");
  assert.equal(await task(scripts[0], 0), 0);
  assert.deepEqual(await Promise.all([0, 1, 2].map((id) => task(scripts[1], id))), [0, 0, 0]);
  assert(resultsOf(temp.join(out)).every((row) => row.status === "finished"));
  assert(!exists(temp.join("oops")));
});
