// Compiles every shader with Dawn, which enforces rules of WGSL that Deno's compiler does not. Its
// null backend needs no GPU.

import assert from "node:assert/strict";
import { create } from "webgpu";
import { KERNELS } from "../../gpu/kernels.ts";

const dawn = create(["backend=null"]);

async function faultOf(code: string) {
  const device = await (await dawn.requestAdapter()).requestDevice();
  device.pushErrorScope("validation");
  const module = device.createShaderModule({ code });
  device.createComputePipeline({ layout: "auto", compute: { module } });
  const error = await device.popErrorScope();
  device.destroy();
  return error?.message;
}

for (const [name, { code }] of Object.entries(KERNELS)) {
  Deno.test(`Dawn compiles ${name}`, async () => assert.equal(await faultOf(code), undefined));
}

Deno.test("Dawn refuses a barrier that not every invocation reaches", async () => {
  const broken = KERNELS.allPairs.code.replace("var first = start;", "var first = start + local;");
  assert.match(await faultOf(broken), /uniform control flow/);
});
