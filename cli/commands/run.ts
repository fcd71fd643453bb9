// fibril run: simulates a scenario into a run folder.

import { join, parse } from "node:path";
import { InputError } from "../../lib/errors.ts";
import { RunControl } from "../../lib/run/control.ts";
import type { Summary } from "../../lib/run/types.ts";
import { type Command, defineCommand } from "../command.ts";
import { BACKEND_OPTION, PROGRESS_OPTION, SET_OPTION, THREADS_OPTION } from "../options.ts";
import { onStopSignal } from "../signals.ts";

export const runCommand: Command = defineCommand({
  name: "run",
  summary: "Simulate a scenario",
  description: "Ctrl-C and SIGTERM finish the step, write a checkpoint and stop.",
  arguments: [{ name: "SCENARIO", description: "a TOML file, such as one from `fibril init`" }],
  options: {
    out: { value: "DIR", description: "the run folder (default: runs/ and the scenario's name)" },
    set: SET_OPTION,
    backend: BACKEND_OPTION,
    threads: THREADS_OPTION,
    progress: PROGRESS_OPTION,
    resume: { description: "continue from the folder's checkpoint, or start if it has none" },
    force: { description: "replace the run that is in the folder" },
  },
  examples: [
    { command: "fibril run demo.toml", comment: "Simulate into runs/demo" },
    {
      command:
        "fibril run demo.toml --out fast --set flow.frequency=2 --set fluid.hydrodynamics=local",
      comment: "Change keys without editing the file",
    },
    {
      command: "fibril run demo.toml --resume --set time.cycles=10",
      comment: "Continue a stopped run, or lengthen a finished one",
    },
  ],
  async action([path], { out, set, backend, threads, progress, resume, force }): Promise<number> {
    if (resume && force) {
      throw new InputError("--resume continues a run and --force replaces it; give only one");
    }
    if (out === "") throw new InputError("--out is empty; it must name a folder");
    const { loadScenario } = await import("../../lib/scenario/load.ts");
    const { runInFolder } = await import("../../lib/store/run_in_folder.ts");
    const { backendChooser } = await import("../../api/choose_backend.ts");
    const { openDisplay } = await import("../progress/mod.ts");

    const loaded = loadScenario(path, { set });
    const directory = out ?? join("runs", parse(path).name);
    const display = await openDisplay(progress, directory);
    const control = new RunControl();
    using stop = onStopSignal(() => control.quit());
    let summary: Summary | undefined;
    try {
      summary = await runInFolder(loaded, {
        directory,
        existing: resume ? "resume" : force ? "replace" : "refuse",
        threads,
        backend: backendChooser(backend),
        observers: [{ finish: (last) => summary = last }, display.observer],
        control,
      });
    } finally {
      if (summary) display.close(summary);
    }
    return summary.status === "interrupted" ? stop.exitStatus : 0;
  },
});
