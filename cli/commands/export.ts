// fibril export: a run's frames for ParaView or NumPy.

import { type Command, defineCommand } from "../command.ts";
import { print } from "../print.ts";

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
  ],
  async action([directory], options): Promise<void> {
    const { exportRun } = await import("../export/mod.ts");
    print(exportRun(directory, options));
  },
});
