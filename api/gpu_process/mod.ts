// Where the device lives: in a process of its own under the command line, and in this one under the
// library, which may not be able to start any.

import { findAdapter } from "../../gpu/adapter.ts";
import type { Limits } from "../../gpu/device.ts";
import type { Adapter, AdapterFacts, NoAdapter, Sum, SumDevice, SumResult } from "../../gpu/sum.ts";
import { BackendError } from "../../lib/errors.ts";
import { GpuProcess, type Program } from "./child.ts";
import { GPU_PROCESS_FLAG } from "./messages.ts";

export type Environment = Program["environment"];

let fibril: (() => Program) | undefined;
let current: GpuProcess | undefined;
let sums = 0;

/** From now on the device lives in a child, which is `program` with `GPU_PROCESS_FLAG`. */
export function isolateGpu(program: () => Program): void {
  fibril = program;
}

/** `environment` is for the drivers, and counts only when they are first loaded. */
export async function reachAdapter(environment: Environment = {}): Promise<Adapter | NoAdapter> {
  if (!fibril) {
    for (const [name, value] of Object.entries(environment)) Deno.env.set(name, value);
    return await findAdapter();
  }
  for (let isFirstTry = true;; isFirstTry = false) {
    try {
      if (!current || current.isOver) current = start(environment);
      const child = current, found = await child.call<AdapterFacts | NoAdapter>({ call: "find" });
      if (!("cause" in found)) {
        return { ...found, open: () => open(child), release: () => child.kill() };
      }
      child.kill();
      return found;
    } catch (error) {
      current?.kill();
      // A job's SIGTERM can come before the child has begun to ignore it.
      if (isFirstTry && (await current?.ended)?.status.signal === "SIGTERM") continue;
      const cause = `the search for an adapter failed: ${(error as Error).message}`;
      return { cause, cure: "Check the graphics driver." };
    }
  }
}

/**
 * Seeks an adapter in a child of its own, and returns what the drivers printed. With `whileOpen` it
 * opens the device too, and gives it no work. Under the library it does nothing.
 */
export async function probeGpu(
  environment: Environment,
  whileOpen?: (pid: number) => Promise<void>,
): Promise<string> {
  if (!fibril) return "";
  const child = start(environment);
  try {
    await child.call({ call: "find" });
    if (whileOpen) await child.call({ call: "open" }).then(() => whileOpen(child.pid));
  } catch (error) {
    if (!(error instanceof BackendError)) throw error;
  } finally {
    child.kill();
  }
  return (await child.ended).stderr;
}

/** The peak memory of the GPU process, if there is one. */
export async function gpuProcessBytes(): Promise<number> {
  return current && !current.isOver ? await current.call<number>({ call: "peakBytes" }) : 0;
}

function start(more: Environment): GpuProcess {
  const { words, environment } = fibril!();
  return new GpuProcess({
    words: [...words, GPU_PROCESS_FLAG],
    environment: { ...environment, ...more },
  });
}

async function open(child: GpuProcess): Promise<SumDevice> {
  return {
    limits: await child.call<Limits>({ call: "open" }),
    get isLost(): boolean {
      return child.isOver;
    },
    stopEarlyReads: () => child.call({ call: "stopEarlyReads" }),
    async startSum(setup): Promise<Sum> {
      const sum = sums++;
      let result: () => Promise<SumResult>;
      await child.call({ call: "startSum", sum, setup });
      return {
        load: (shapes, strain) => child.call({ call: "load", sum, shapes, strain }),
        submit: async (input) => void (result = await child.send({ call: "evaluate", sum, input })),
        collect: () => result(),
        close: () => void child.call({ call: "close", sum }).catch(() => {}),
      };
    },
  };
}
