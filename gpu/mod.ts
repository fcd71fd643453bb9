// The WebGPU backend, as the rest of the program sees it.

import type { BackendFactory } from "../lib/hydro/backend.ts";
import type { FoundAdapter } from "./adapter.ts";

export { findAdapter, mayHaveHardware } from "./adapter.ts";

export interface TestedGpu {
  readonly factory: BackendFactory;
  /** The relative difference from the CPU in the self-test. */
  readonly difference: number;
}

let current: { readonly device: { readonly isLost: boolean }; readonly gpu: TestedGpu } | undefined;

/** Opens the device and tests it, once in a process unless it is lost. Throws `BackendError`. */
export async function openGpu({ adapter }: FoundAdapter): Promise<TestedGpu> {
  if (current && !current.device.isLost) return current.gpu;
  // Most runs only look for an adapter, and need not load the rest.
  const [{ Device }, { gpuBackend }, { selfTest }] = await Promise.all([
    import("./device.ts"),
    import("./backend.ts"),
    import("./self_test.ts"),
  ]);
  const device = await Device.open(adapter), factory = gpuBackend(device);
  current = { device, gpu: { factory, difference: await selfTest(factory) } };
  return current.gpu;
}
