// Needs Debian's python3-vtk9 and python3-numpy, or a Python with both in FIBRIL_PYTHON.

import assert from "node:assert/strict";
import { workspace } from "../run/support.ts";
import { fibril, ROOT } from "../support/cli.ts";
import { TINY_NETWORK } from "../support/scenarios.ts";

const PYTHON = Deno.env.get("FIBRIL_PYTHON") ?? "/usr/bin/python3";

const SHEARED = TINY_NETWORK.replace(/frequency.*\n.*/, "shear_rate = 1.0");

const linker = (name, restLength, width) => `
[[linkers]]
name = "${name}"
stiffness = 0.3
rest_length = ${restLength}
width = ${width}
site_spacing = 0.1
reach = [0.1, 0.4]
bind_rate = 1.0
unbind_rate = 1.0
second_bind_rate = 2.0
second_unbind_rate = 1.0
`;

/** What the Python script prints of a run of the scenario. */
async function readExports(scenario, ...more) {
  using work = workspace(scenario);
  const settings = [
    "domain.box=[2.4, 1.8, 2]",
    "time.step=0.02",
    "time.end=2.3",
    "output.frame_interval=0.4",
  ];
  const { code, stderr: complaints } = await work.run("a", [...settings, ...more]);
  assert.equal(code, 0, complaints);
  for (const format of ["vtk", "npz"]) {
    await fibril(["export", work.join("a"), "--format", format, "--flow", "24"]);
  }
  const { stdout, stderr } = await fibril([work.join("a")], {
    command: [PYTHON, `${ROOT}tests/readers/read_exports.py`],
  });
  assert.equal(stderr, "");
  assert.match(stdout, /^7 frames; [1-9]\d* links cross in y; strain 2\.3/);
  return stdout;
}

Deno.test("VTK and NumPy read the exports, and links keep their true length past strain 2", async () => {
  assert.match(await readExports(SHEARED), /\n1 lengths; species 0 ; grid 20 18 24/);
});

Deno.test("they read a living network of mixed lengths, with each frame's links by species", async () => {
  const printed = await readExports(
    SHEARED + linker("fascin", 0.2, 0.1) + linker("point", 0, '"point"'),
    'fibers.0.length={ distribution = "uniform", min = 0.6, max = 1.6 }',
    "fibers.0.lifetime=10",
  );
  assert.match(printed, /\n12 lengths; species 0 1 2 ;/);
});
