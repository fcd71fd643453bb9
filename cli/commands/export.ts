// fibril export: a run's frames for ParaView or NumPy.

import { computeWith } from "../../api/options.ts";
import { type Command, defineCommand } from "../command.ts";
import { THREADS_OPTION } from "../options.ts";
import { print, write } from "../print.ts";

export const exportCommand: Command = defineCommand({
  name: "export",
  summary: "Write a run for ParaView or NumPy",
  arguments: [{ name: "DIR", description: "a run folder" }],
  options: {
    format: {
      value: "NAME",
      description: "a ParaView time series, or NumPy arrays",
      choices: ["vtk", "npz"],
      required: true,
    },
    out: {
      value: "PATH",
      description: "where to write (default: vtk/ or run.npz in the run folder)",
    },
    every: {
      value: "N",
      description: "take every Nth frame, and the last",
      integer: { min: 1, max: 1e9 },
      default: "1",
    },
    flow: {
      value: "N",
      description: "add the fluid's velocity on a grid, N points along the longest side",
      integer: { min: 2, max: 4096 },
    },
    threads: THREADS_OPTION,
    force: { description: "replace an earlier export" },
  },
  examples: [
    {
      command: "fibril export runs/demo --format vtk",
      comment: "Then open runs/demo/vtk/fibers.pvd",
    },
    {
      command: "fibril export runs/demo --format npz --out demo.npz",
      comment: "Arrays for numpy.load",
    },
    {
      command: "fibril export runs/demo --format vtk --flow 32 --every 10 --out demo-flow",
      comment: "With the flow around the fibers",
    },
  ],
  async action([directory], options): Promise<void> {
    const { exportRun } = await import("../export/mod.ts");
    const { threads } = computeWith(options), resolution = options.flow;
    const flow = resolution === undefined ? undefined : { resolution, threads, onFrame };
    print(await exportRun(directory, { ...options, flow }));
  },
});

/** One line on a terminal, which the next output writes over. */
function onFrame(done: number, frames: number): void {
  if (Deno.stderr.isTerminal()) write(Deno.stderr, `Flow: frame ${done} of ${frames}\r`);
}
