import assert from "node:assert/strict";
import { backendChooser } from "../../api/choose_backend.ts";
import { gpuTest } from "../backends/support.ts";

const FULL = { hydrodynamics: "full" };

/** Makes the machine seem to have a GPU, and its adapter seem to be of one kind. */
function disguise(description) {
  const { lstatSync } = Deno, { requestAdapter } = navigator.gpu;
  Deno.lstatSync = () => ({});
  navigator.gpu.requestAdapter = async (options) =>
    Object.defineProperty(await requestAdapter.call(navigator.gpu, options), "info", {
      value: { description },
    });
  return {
    [Symbol.dispose]:
      () => (Deno.lstatSync = lstatSync, navigator.gpu.requestAdapter = requestAdapter),
  };
}

gpuTest("auto takes a hardware adapter, and may leave it again", async () => {
  using _ = disguise("Acme 9000");
  const { name, reason, fallsBack } = await backendChooser("auto")(FULL);
  assert.deepEqual([name, reason, fallsBack], ["gpu", "Acme 9000", true]);
  assert.equal((await backendChooser("auto")({ hydrodynamics: "local" })).name, "cpu");
});

gpuTest("a software adapter is taken only when asked for", async () => {
  using _ = disguise("llvmpipe");
  assert.match((await backendChooser("auto")(FULL)).reason, /software/);
  const { name, fallsBack } = await backendChooser("gpu")(FULL);
  assert.deepEqual([name, fallsBack], ["gpu", false]);
});
