// Needs Debian's python3-vtk9 and python3-numpy, or a Python with both in FIBRIL_PYTHON.

import assert from "node:assert/strict";
import { workspace } from "../run/support.ts";
import { fibril, ROOT } from "../support/cli.ts";
import { TINY_NETWORK } from "../support/scenarios.ts";

const PYTHON = Deno.env.get("FIBRIL_PYTHON") ?? "/usr/bin/python3";

Deno.test("VTK and NumPy read the exports, and links keep their true length past strain 2", async () => {
  using work = workspace(TINY_NETWORK.replace(/frequency.*\n.*/, "shear_rate = 1.0"));
  const settings = [
    "domain.box=[2.4, 1.8, 2]",
    "time.step=0.02",
    "time.end=2.3",
    "output.frame_interval=0.4",
  ];
  assert.equal((await work.run("a", settings)).code, 0);
  for (const format of ["vtk", "npz"]) await fibril(["export", work.join("a"), "--format", format]);
  const { stdout, stderr } = await fibril([work.join("a"), "0.4"], {
    command: [PYTHON, `${ROOT}tests/readers/read_exports.py`],
  });
  assert.equal(stderr, "");
  assert.match(stdout, /^7 frames; [1-9]\d* links cross in y; strain 2\.3/);
});
