// Which GPU a Slurm job may use.
//
// WebGPU takes the first GPU that Vulkan lists. Vulkan ignores CUDA_VISIBLE_DEVICES, and Slurm hides
// other jobs' GPUs only under ConstrainDevices. So the job's GPU is put first through Mesa's
// device-select layer, which knows cards by their PCI address. Failing that, the first GPU is safe
// only if all that can be seen are the job's.

import { driverOutput } from "./gpu_process/mod.ts";

export interface GpuClaim {
  /** For the drivers. */
  readonly environment?: Readonly<Record<string, string>>;
  /** Why the GPU that WebGPU takes may be another job's, if it may. */
  readonly doubt?: string;
}

/** A GPU as nvidia-smi shows it. */
interface Card {
  readonly index: string;
  readonly uuid: string;
  readonly address?: string;
}

/** Slurm's own account, by the node's numbers. A login shell can pass on any of the vendors'. */
const ALLOCATED = ["SLURM_STEP_GPUS", "SLURM_JOB_GPUS"];
/** By the numbers that the job sees, which ConstrainDevices makes start from zero. */
const VISIBLE = ["CUDA_VISIBLE_DEVICES", "ROCR_VISIBLE_DEVICES", "ZE_AFFINITY_MASK"];
const NVIDIA_SMI_MS = 30_000;

let claim: Promise<GpuClaim> | undefined;

export function isJobWithoutGpu(): boolean {
  return Deno.env.has("SLURM_JOB_ID") && !firstSet(ALLOCATED);
}

export const NO_GPU_IN_JOB: string = "this Slurm job was given no GPU";

export async function claimGpu(): Promise<GpuClaim> {
  if (!Deno.env.has("SLURM_JOB_ID")) return {};
  if (isJobWithoutGpu()) return { doubt: NO_GPU_IN_JOB };
  return await (claim ??= Promise.all([nvidiaCards(), vulkanAddresses()]).then(([cards, listed]) =>
    chooseGpu(firstSet([...VISIBLE, ...ALLOCATED])!.split(","), cards, listed)
  ));
}

/** `ids` are the job's, as indices or UUIDs. `listed` is empty without Mesa's layer. */
export function chooseGpu(
  ids: readonly string[],
  cards: readonly Card[],
  listed: readonly (string | undefined)[],
): GpuClaim {
  if (ids.some((id) => id.startsWith("MIG-"))) {
    return { doubt: "this Slurm job was given a MIG slice, which Vulkan cannot select" };
  }
  const own = cards.filter(({ index, uuid }) =>
    ids.some((id) => id === index || (id.startsWith("GPU-") && uuid.startsWith(id)))
  );
  const address = listed.find((at) => at && own.some((card) => card.address === at));
  if (address) {
    const DRI_PRIME = `pci-${address.replace(/[:.]/g, "_")}`;
    return { environment: { DRI_PRIME, MESA_VK_DEVICE_SELECT: "" } };
  }
  const areAllOwn = cards.length > 0
    ? own.length === cards.length && listed.every((at) => !at)
    : listed.length > 0 && listed.every((_, index) => ids.includes(String(index)));
  return areAllOwn ? {} : {
    doubt: `Vulkan cannot be held to this Slurm job's GPU (${ids.join(",")}); see docs/clusters.md`,
  };
}

function firstSet(names: readonly string[]): string | undefined {
  return names.map((name) => Deno.env.get(name)).find(Boolean);
}

/** As 0000:3b:00.0. nvidia-smi writes capitals, and eight digits for the domain. */
function pciAddress(text: string): string | undefined {
  return text.toLowerCase().match(/[\da-f]{4}:[\da-f]{2}:[\da-f]{2}\.\d/)?.[0];
}

async function nvidiaCards(): Promise<Card[]> {
  if (Deno.permissions.querySync({ name: "run" }).state !== "granted") return [];
  try {
    const { success, stdout } = await new Deno.Command("nvidia-smi", {
      args: ["--query-gpu=index,uuid,pci.bus_id", "--format=csv,noheader"],
      signal: AbortSignal.timeout(NVIDIA_SMI_MS),
    }).output();
    const rows = success ? new TextDecoder().decode(stdout).matchAll(/^(\d+), (\S+), (.*)/gm) : [];
    return [...rows].map(([, index, uuid, bus]) => ({ index, uuid, address: pciAddress(bus) }));
  } catch {
    return [];
  }
}

/** Of each hardware device that Mesa's layer lists, where its driver gives one. */
async function vulkanAddresses(): Promise<(string | undefined)[]> {
  const listing = await driverOutput({ MESA_VK_DEVICE_SELECT: "list" });
  return [...listing.matchAll(/^ *GPU \d+: \S+ ".*" (.*)/gm)]
    .filter(([, kind]) => !kind.startsWith("CPU")).map(([, kind]) => pciAddress(kind));
}
