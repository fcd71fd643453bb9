import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { RunControl } from "../../lib/run/control.ts";
import { loadScenario } from "../../lib/scenario/load.ts";
import { runInFolder } from "../../lib/store/run_in_folder.ts";
import { fibril } from "../support/cli.ts";
import { TINY_NETWORK } from "../support/scenarios.ts";
import { tempDir } from "../support/temp.ts";

const RESULTS = ["series.csv", "frames.bin", "fibers.csv", "links.csv"];

/** Goes on with a workspace's scenario for `steps` steps in this process, or to the end. */
export function resumeIn(work, out, set = [], steps = Infinity) {
  const control = new RunControl(), observers = [{ step: () => --steps === 0 && control.quit() }];
  const options = { directory: work.join(out), existing: "resume", threads: 1, control, observers };
  return runInFolder(loadScenario(work.join("tiny.toml"), { set }), options);
}

/** A temporary folder with tiny.toml in it. */
export function workspace(scenario = TINY_NETWORK) {
  const temp = tempDir();
  temp.write("tiny.toml", scenario);
  const args = (out, settings = [], ...flags) => [
    ...["run", "tiny.toml", "--out", out, "--backend", "cpu"],
    ...settings.flatMap((setting) => ["--set", setting]),
    ...flags,
  ];
  return {
    ...temp,
    args,
    run: (...words) => fibril(args(...words), { cwd: temp.path }),
    summary: (out) => JSON.parse(temp.read(`${out}/summary.json`)),
    assertSameResults(a, b) {
      for (const name of RESULTS) {
        const [first, second] = [a, b].map((out) => Deno.readFileSync(temp.join(out, name)));
        assert(Buffer.compare(first, second) === 0, `${name} differs`);
      }
      assert.deepEqual(this.summary(a).moduli, this.summary(b).moduli);
    },
  };
}
