// Finds a WebGPU adapter, or says why there is none.

import { tmpdir } from "node:os";

const SOFTWARE = /llvmpipe|lavapipe|swiftshader|software|basic render/i;
/** Of Mesa's drivers, NVIDIA's, WSL's, and those of ARM boards. */
const DEVICE_FILES = ["/dev/dri", "/dev/nvidiactl", "/dev/dxg", "/dev/mali0", "/dev/nvmap"];

export interface FoundAdapter {
  readonly adapter: GPUAdapter;
  readonly description: string;
  readonly isHardware: boolean;
}

export interface NoAdapter {
  readonly adapter?: undefined;
  readonly cause: string;
  readonly cure: string;
}

/**
 * False only where Linux shows no GPU at all. Asking WebGPU there would load a software driver for
 * nothing. Deno hides /dev from a process with less than all permissions, which then has to ask.
 */
export function mayHaveHardware(): boolean {
  return Deno.build.os !== "linux" || DEVICE_FILES.some((path) => {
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
    return {
      adapter,
      description: description || device || "an unnamed adapter",
      isHardware: !isFallbackAdapter && !SOFTWARE.test(description),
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
