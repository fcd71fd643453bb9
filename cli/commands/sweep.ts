// `fibril sweep`: a scenario over lists of values, here or on a Slurm cluster.

import { type Command, defineCommand, type OptionSpecs, type OptionValues } from "../command.ts";
import { BACKEND_OPTION, PROGRESS_OPTION, SET_OPTION, THREADS_OPTION } from "../options.ts";

const OPTIONS = {
  vary: {
    value: "KEY=A,B,C",
    description: "a scenario key and its values; 1..5 is a range (repeatable)",
    repeatable: true,
  },
  set: SET_OPTION,
  out: {
    value: "DIR",
    description: "the sweep folder (default: runs/ and the scenario's name, with -sweep)",
  },
  chain: { description: "start each frequency from the final state of the one listed before it" },
  unchained: { description: "ignore `chain = true` in the scenario's [sweep] table" },
  force: { description: "delete the runs of an earlier sweep in the folder, and start afresh" },
  dryRun: { description: "validate, and print the points or the Slurm scripts; write nothing" },
  slurm: { description: "submit to Slurm as job arrays, in place of running here" },
  sbatch: {
    value: "OPTION",
    description: "one option for sbatch, such as --partition=gpu or --time=4:00:00 (repeatable)",
    repeatable: true,
  },
  backend: BACKEND_OPTION,
  threads: THREADS_OPTION,
  progress: PROGRESS_OPTION,
  only: {
    value: "NAME",
    description: "run only this job of a sweep folder, as a Slurm task does",
    repeatable: true,
    hidden: true,
  },
} as const satisfies OptionSpecs;

export type SweepOptions = OptionValues<typeof OPTIONS>;

export const sweepCommand: Command = defineCommand({
  name: "sweep",
  summary: "Run a scenario for every combination of some values",
  description: "Each point gets a run folder, and a row in results.csv. " +
    "The same command again finishes what is missing.",
  arguments: [{
    name: "SCENARIO",
    description: "a scenario file, or a sweep folder to go on with",
  }],
  options: OPTIONS,
  examples: [
    {
      command: "fibril sweep network.toml --vary flow.frequency=0.1,1,10 " +
        "--set time.measure_cycles=3",
      comment: "A spectrum, from three cycles after the transient",
    },
    {
      command: "fibril sweep network.toml --vary flow.frequency=0.1,1,10 --vary seed=1..5 --chain",
      comment: "Five networks, each taken through the frequencies in turn",
    },
    {
      command: "fibril sweep actin-sweep.toml --slurm --sbatch=--partition=gpu --sbatch=--gpus=1",
      comment: "The lists in the scenario's [sweep] table, on a cluster",
    },
  ],
  async action([target], options): Promise<number> {
    const { sweepAction } = await import("../sweep/action.ts");
    return await sweepAction(target, options);
  },
});
