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
    const { findAdapter, openGpu } = await import("../../gpu/mod.ts");
    print(`CPU: ${counted(availableParallelism(), "thread")}`);
    const found = await findAdapter();
    if (!found.adapter) {
      return print(`GPU: ${found.cause}, so --backend auto takes the CPU.\n${found.cure}`);
    }

    const { limits } = found.adapter;
    print(`GPU: ${found.description}, a ${found.isHardware ? "hardware" : "software"} adapter`);
    print(`  largest storage binding   ${formatBytes(limits.maxStorageBufferBindingSize!)}`);
    print(`  largest buffer            ${formatBytes(limits.maxBufferSize!)}`);
    print(`  workgroup memory          ${formatBytes(limits.maxComputeWorkgroupStorageSize!)}`);
    print(`  workgroups a dimension    ${formatCount(limits.maxComputeWorkgroupsPerDimension!)}`);
    const { difference } = await openGpu(found);
    print(
      `  self-test                 passed: it differs from the CPU by ${
        formatNumber(difference, 2)
      }`,
    );
    print(
      found.isHardware
        ? "--backend auto takes this GPU."
        : "--backend auto takes the CPU; --backend gpu takes this adapter.",
    );
  },
});
