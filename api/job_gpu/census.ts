// The GPUs of this node, as nvidia-smi and Mesa's device-select layer tell of them.

import { type Environment, probeGpu } from "../gpu_process/mod.ts";

const NVIDIA_SMI_MS = 30_000;

/** A PCI address, as 0000:3b:00.0. Undefined where a driver gives none. */
export type Address = string | undefined;

export interface Card {
  readonly index: string;
  readonly uuid: string;
  readonly address: Address;
}

export async function nvidiaCards(): Promise<Card[]> {
  const table = await nvidiaSmi("--query-gpu=index,uuid,pci.bus_id", "--format=csv,noheader");
  return [...table.matchAll(/^(\d+), (\S+), (.*)/gm)]
    .map(([, index, uuid, bus]) => ({ index, uuid, address: addressIn(bus) }));
}

/** The hardware devices that Vulkan sees. Empty without Mesa's layer. */
export async function vulkanAddresses(): Promise<Address[]> {
  const listing = await probeGpu({ MESA_VK_DEVICE_SELECT: "list" });
  return [...listing.matchAll(/^ *GPU \d+: \S+ ".*" (.*)/gm)]
    .filter(([, kind]) => !kind.startsWith("CPU")).map(([, kind]) => addressIn(kind));
}

/** The card that WebGPU opens under these variables: that on which it holds the most memory. */
export async function cardOpened(environment: Environment): Promise<Address> {
  let address: Address;
  await probeGpu(environment, async (pid) => {
    const entry = new RegExp(`Process ID +: ${pid}\\n[^]*?Used GPU Memory +: (\\d*)`);
    const [most, next] = (await nvidiaSmi("-q", "-d", "PIDS")).split(/^GPU /m)
      .map((text) => ({ text, held: Number(text.match(entry)?.[1] ?? -1) }))
      .sort((a, b) => b.held - a.held);
    if (most.held > (next?.held ?? -1)) address = addressIn(most.text);
  });
  return address;
}

/** nvidia-smi writes capitals, and eight digits for the domain. */
function addressIn(text: string): Address {
  return text.toLowerCase().match(/[\da-f]{4}:[\da-f]{2}:[\da-f]{2}\.\d/)?.[0];
}

/** Empty if it is missing, fails, or may not be started. */
async function nvidiaSmi(...args: string[]): Promise<string> {
  if (Deno.permissions.querySync({ name: "run" }).state !== "granted") return "";
  try {
    const signal = AbortSignal.timeout(NVIDIA_SMI_MS);
    const { success, stdout } = await new Deno.Command("nvidia-smi", { args, signal }).output();
    return success ? new TextDecoder().decode(stdout) : "";
  } catch {
    return "";
  }
}
