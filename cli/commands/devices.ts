// fibril devices: the WebGPU adapter, its limits, and its self-test.

import { availableParallelism } from "node:os";
import { counted, formatBytes, formatCount, formatNumber } from "../../lib/format.ts";
import { type Command, defineCommand } from "../command.ts";
import { print } from "../print.ts";

export const devicesCommand: Command = defineCommand({
  name: "devices",
  summary: "Show the GPU adapter, its limits and its self-test",
  arguments: [],
  options: {},
  examples: [{ command: "fibril devices", comment: "See what --backend auto would take" }],
  async action(): Promise<void> {
    const { minGpuNodes } = await import("../../api/choose_backend.ts");
    const { reachAdapter } = await import("../../api/gpu_process/mod.ts");
    const { claimGpu } = await import("../../api/job_gpu/mod.ts");
    const { openGpu } = await import("../../gpu/mod.ts");
    print(`CPU: ${counted(availableParallelism(), "thread")}`);
    const { environment, doubt } = await claimGpu(), found = await reachAdapter(environment);
    if (found.cause !== undefined) {
      return print(`GPU: ${found.cause}, so --backend auto takes the CPU.\n${found.cure}`);
    }

    const { limits, isHardware } = found;
    print(`GPU: ${found.description}, a ${isHardware ? "hardware" : "software"} adapter`);
    print(`  largest storage binding   ${formatBytes(limits.bindingBytes)}`);
    print(`  largest buffer            ${formatBytes(limits.bufferBytes)}`);
    print(`  workgroup memory          ${formatBytes(limits.workgroupBytes)}`);
    print(`  workgroups a dimension    ${formatCount(limits.workgroups)}`);
    if (doubt && isHardware) {
      print("  self-test                 not run, since this may be another job's GPU");
      return print(`--backend auto takes the CPU: ${doubt}.`);
    }
    const difference = formatNumber((await openGpu(found)).difference, 2);
    print(`  self-test                 passed: it differs from the CPU by ${difference}`);
    const [inBox, unbounded] = [true, false].map((hasBox) => formatCount(minGpuNodes(hasBox)));
    print(
      isHardware
        ? `--backend auto takes this GPU from ${inBox} nodes in a box, and ${unbounded} without one.`
        : "--backend auto takes the CPU; --backend gpu takes this adapter.",
    );
  },
});
