// `fibril sweep`: a scenario over lists of values, here or on a Slurm cluster.

import { type Command, defineCommand } from "../command.ts";
import { SWEEP_OPTIONS } from "../sweep/options.ts";

export const sweepCommand: Command = defineCommand({
  name: "sweep",
  summary: "Run a scenario for every combination of some values",
  description:
    "Each point gets a run folder, and a row in results.csv, or one for each frequency of a spectrum. " +
    "The same command again finishes what is missing.",
  arguments: [{
    name: "SCENARIO",
    description: "a scenario file, or a sweep folder to go on with",
  }],
  options: SWEEP_OPTIONS,
  examples: [
    {
      command: "fibril sweep spectrum.toml --vary seed=1..5",
      comment: "The spectra of five networks, with their mean and its standard error",
    },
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
