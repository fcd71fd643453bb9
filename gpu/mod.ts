// The WebGPU backend, as the rest of the program sees it.

import { BackendError } from "../lib/errors.ts";
import type { BackendFactory } from "../lib/hydro/backend.ts";
import type { Adapter, SumDevice } from "./sum.ts";

export { findAdapter, mayHaveHardware } from "./adapter.ts";

export interface TestedGpu {
  readonly factory: BackendFactory;
  /** The relative difference from the CPU in the self-test. */
  readonly difference: number;
}

let current: { readonly device: SumDevice; readonly gpu: TestedGpu } | undefined;

/** Opens the device and tests it, once in a process unless it is lost. Throws `BackendError`. */
export async function openGpu(adapter: Adapter): Promise<TestedGpu> {
  if (!current || current.device.isLost) {
    const device = await adapter.open();
    current = { device, gpu: await testDevice(device) };
  }
  return current.gpu;
}

/** A device that fails with early reads is tried again without them. */
export async function testDevice(device: SumDevice): Promise<TestedGpu> {
  const { gpuBackend } = await import("./backend.ts"),
    { selfTest } = await import("./self_test.ts");
  const factory = gpuBackend(device);
  const difference = await selfTest(factory).catch(async (error) => {
    const isWorthRetry = error instanceof BackendError && !device.isLost &&
      await device.stopEarlyReads();
    if (!isWorthRetry) throw error;
    return selfTest(factory);
  });
  return { factory, difference };
}
