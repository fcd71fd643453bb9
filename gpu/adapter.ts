// Finds a WebGPU adapter, or says why there is none.

import { tmpdir } from "node:os";
import type { Adapter, NoAdapter, SumDevice } from "./sum.ts";

const SOFTWARE = /llvmpipe|lavapipe|swiftshader|software|basic render/i;
/** Of Mesa's drivers, NVIDIA's, WSL's, and those of ARM boards. */
const DEVICE_FILES = ["/dev/dri", "/dev/nvidiactl", "/dev/dxg", "/dev/mali0", "/dev/nvmap"];
const DRIVER_VARIABLES = ["VK_DRIVER_FILES", "VK_ADD_DRIVER_FILES", "VK_ICD_FILENAMES"];
/** The releases of Deno on which an early read has been tried. On another it might panic. */
const READS_EARLY = ["2.9.6"];

export interface FoundAdapter extends Adapter {
  readonly adapter: GPUAdapter;
}

/**
 * False only where Linux shows no GPU at all, and the user has named no driver. Asking WebGPU there
 * would load a software driver for nothing. Deno hides /dev from a process with less than all
 * permissions, which then has to ask.
 */
export function mayHaveHardware(): boolean {
  if (Deno.build.os !== "linux") return true;
  const drivers = DRIVER_VARIABLES.flatMap((name) => Deno.env.get(name)?.split(":") ?? []);
  return [...DEVICE_FILES, ...drivers].some((path) => {
    try {
      return Boolean(Deno.lstatSync(path));
    } catch (error) {
      return !(error instanceof Deno.errors.NotFound);
    }
  });
}

export async function findAdapter(): Promise<FoundAdapter | NoAdapter> {
  // Mesa prints noise when this is unset, as it is on most servers.
  if (Deno.build.os === "linux" && !Deno.env.has("XDG_RUNTIME_DIR")) {
    Deno.env.set("XDG_RUNTIME_DIR", tmpdir());
  }
  const adapter = await navigator.gpu?.requestAdapter({ powerPreference: "high-performance" })
    .catch(() => null);
  if (adapter) {
    const { description, device, isFallbackAdapter } = adapter.info;
    const { limits } = adapter;
    return {
      adapter,
      description: description || device || "an unnamed adapter",
      isHardware: !isFallbackAdapter && !SOFTWARE.test(description),
      limits: {
        bindingBytes: limits.maxStorageBufferBindingSize!,
        bufferBytes: limits.maxBufferSize!,
        workgroupBytes: limits.maxComputeWorkgroupStorageSize!,
        workgroups: limits.maxComputeWorkgroupsPerDimension!,
      },
      open: () => open(adapter),
    };
  }
  return {
    cause: "WebGPU found no adapter",
    cure: Deno.build.os === "linux"
      ? "Install the Vulkan loader (libvulkan1) and your GPU's Vulkan driver, or mesa-vulkan-drivers " +
        "for a software adapter. In a container or a Slurm job, check that the GPU is passed in."
      : "Update the graphics driver.",
  };
}

async function open(adapter: GPUAdapter): Promise<SumDevice> {
  // Most runs only look for an adapter, and need not load the rest.
  const { Device } = await import("./device.ts"), { sumsOn } = await import("./device_sum.ts");
  const device = await Device.open(adapter);
  device.readsEarly = READS_EARLY.includes(Deno.version.deno);
  return sumsOn(device);
}
