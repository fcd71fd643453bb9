// The GPU process: it owns the device, and answers requests until its input closes.

import { resourceUsage } from "node:process";
import { findAdapter } from "../../gpu/adapter.ts";
import type { Adapter, Sum, SumDevice } from "../../gpu/sum.ts";
import { writeAll } from "../../lib/files.ts";
import { decode, encode, type Reply, type Request } from "./messages.ts";

export async function serveGpu(): Promise<void> {
  // Slurm signals every process of a job, and the run needs this one to finish its step.
  if (Deno.build.os !== "windows") {
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
      Deno.addSignalListener(signal, () => {});
    }
  }
  const sums = new Map<number, Sum>();
  let adapter: Adapter, device: SumDevice | undefined;

  async function answer(request: Request): Promise<unknown> {
    switch (request.call) {
      case "find": {
        const found = await findAdapter();
        if (!found.adapter) return found;
        const { description, isHardware, limits } = adapter = found;
        return { description, isHardware, limits };
      }
      case "open":
        return (device ??= await adapter.open()).limits;
      case "stopEarlyReads":
        return device!.stopEarlyReads();
      case "peakBytes":
        return 1024 * resourceUsage().maxRSS;
      case "startSum":
        return void sums.set(request.sum, await device!.startSum(request.setup));
      case "load":
        return sums.get(request.sum)!.load(request.shapes, request.strain);
      case "evaluate":
        await sums.get(request.sum)!.submit(request.input);
        return sums.get(request.sum)!.collect();
      case "close":
        sums.get(request.sum)?.close();
        return sums.delete(request.sum);
    }
  }

  for await (const request of decode<Request>(Deno.stdin.readable)) {
    const reply: Reply = await answer(request).then(
      (value) => ({ value }),
      (error) => ({ error: error.message, isLost: device?.isLost }),
    );
    writeAll(Deno.stdout as unknown as Deno.FsFile, encode(reply));
  }
}
