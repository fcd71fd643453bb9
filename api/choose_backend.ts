// Picks the backend of a run, and says why.

import { findAdapter, mayHaveHardware, openGpu } from "../gpu/mod.ts";
import { BackendError } from "../lib/errors.ts";
import { hasInterFiber, type Model } from "../lib/model.ts";
import type { BackendChoice, BackendChooser, BackendRequest } from "../lib/run/backend_choice.ts";

const NO_WORK = "no flow between fibers for a GPU to compute";
/** What asking for an adapter adds to a process, as measured with Mesa's drivers. */
const DRIVER_BYTES = 70e6;

/** Why the CPU is taken without asking for an adapter, if it is. */
function reasonNotToAsk(
  request: BackendRequest,
  hydrodynamics: Model["hydrodynamics"],
): string | undefined {
  if (request === "cpu") return "as asked";
  if (request === "gpu") return undefined;
  if (!hasInterFiber(hydrodynamics)) return NO_WORK;
  return mayHaveHardware() ? undefined : "this machine has no hardware GPU";
}

/** The memory that choosing a backend will take, whichever is chosen. */
export function driverBytes(request: BackendRequest, { hydrodynamics }: Model): number {
  return reasonNotToAsk(request, hydrodynamics) ? 0 : DRIVER_BYTES;
}

/** `auto` takes a hardware adapter that passes its self-test; `gpu` takes any adapter, or throws. */
export function backendChooser(request: BackendRequest): BackendChooser {
  return async ({ hydrodynamics }): Promise<BackendChoice> => {
    const cpu = (reason: string): BackendChoice => ({ name: "cpu", reason });
    const reason = reasonNotToAsk(request, hydrodynamics);
    if (reason) return cpu(reason);

    const found = await findAdapter();
    if (!found.adapter) {
      if (request === "auto") return cpu(found.cause);
      throw new BackendError(`${found.cause}. ${found.cure} Or use --backend cpu.`);
    }
    if (!hasInterFiber(hydrodynamics)) return cpu(NO_WORK);
    if (request === "auto" && !found.isHardware) {
      return cpu("the only GPU adapter is a software one");
    }
    try {
      const { factory } = await openGpu(found);
      return { name: "gpu", reason: found.description, factory, fallsBack: request === "auto" };
    } catch (error) {
      if (request === "gpu" || !(error instanceof BackendError)) throw error;
      return cpu(error.message);
    }
  };
}
