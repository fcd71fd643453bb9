// The options of `fibril sweep`.

import type { OptionSpecs, OptionValues } from "../command.ts";
import { BACKEND_OPTION, PROGRESS_OPTION, SET_OPTION, THREADS_OPTION } from "../options.ts";

export const SWEEP_OPTIONS = {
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

export type SweepOptions = OptionValues<typeof SWEEP_OPTIONS>;
