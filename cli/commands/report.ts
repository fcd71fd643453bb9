// fibril report: one HTML file on a run or a sweep.

import { type Command, defineCommand } from "../command.ts";
import { print } from "../print.ts";

export const reportCommand: Command = defineCommand({
  name: "report",
  summary: "Write an HTML report on a run or a sweep",
  description: "It is one file that needs no network. An earlier report is brought up to date.",
  arguments: [{ name: "DIR", description: "a run folder or a sweep folder" }],
  options: {
    out: { value: "FILE", description: "where to write (default: report.html in the folder)" },
    force: { description: "replace a file that is not a fibril report" },
  },
  examples: [
    { command: "fibril report runs/demo", comment: "Plots, parameters and a 3D view" },
    {
      command: "fibril report runs/demo-sweep --out spectrum.html",
      comment: "Moduli against frequency",
    },
  ],
  async action([directory], options): Promise<void> {
    const { writeReport } = await import("../report/mod.ts");
    print(`Wrote ${writeReport(directory, options)}`);
  },
});
