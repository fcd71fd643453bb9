// Each .txt file here is the surface of a release, named by its commit. None is ever edited.

import assert from "node:assert/strict";
import { changedPhysics } from "../../lib/store/physics.ts";
import { fibril, ROOT } from "../support/cli.ts";
import { surfaceOf } from "./surface.ts";

Deno.test("no export, member, flag or key of a release has disappeared", async () => {
  const present = new Set(await surfaceOf(ROOT));
  const releases = [...Deno.readDirSync(import.meta.dirname)].filter(({ name }) =>
    name.endsWith(".txt")
  );
  assert(releases.length > 0);
  for (const { name } of releases) {
    const released = Deno.readTextFileSync(`${import.meta.dirname}/${name}`).trim().split("\n");
    assert.deepEqual(released.filter((line) => !present.has(line)), [], name);
  }
});

Deno.test("a key that an old checkpoint lacks is changed only if it is not at its default", () => {
  assert.deepEqual(changedPhysics({}, { "numerics.nodes": "16", "fibers.0.taper": "0.1" }), []);
  assert.deepEqual(changedPhysics({}, { "numerics.nodes": "24" }), [
    "numerics.nodes was not set and is now 24",
  ]);
});

Deno.test("a program written against a release still type-checks", async () => {
  const program = `${import.meta.dirname}/6407f24_program.ts`;
  const { code, stderr } = await fibril([], { command: [Deno.execPath(), "check", program] });
  assert.equal(code, 0, stderr);
});
