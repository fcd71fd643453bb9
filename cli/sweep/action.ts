// What `fibril sweep` does: validate everything, claim the folder, then run or submit.

import { join, parse, resolve } from "node:path";
import { InputError } from "../../lib/errors.ts";
import { lockFolder } from "../../lib/store/folder_lock.ts";
import { SWEEP_FILES } from "../../lib/sweep/layout.ts";
import { isSweepFolder, readManifest } from "../../lib/sweep/manifest.ts";
import { type PlannedSweep, planSweep } from "../../lib/sweep/plan.ts";
import { readJob } from "../../lib/sweep/read_sweep.ts";
import { checkFolder, checkIdle, writePlan } from "../../lib/sweep/sweep_folder.ts";
import type { Job } from "../../lib/sweep/types.ts";
import { ownCommand } from "../own_command.ts";
import { print, printWarning } from "../print.ts";
import { parseSbatchOptions } from "../slurm/sbatch_options.ts";
import { checkNotQueued } from "../slurm/submission.ts";
import { formatScripts, jobArrays, submit } from "../slurm/submit.ts";
import { planHeading, planTable } from "../text/sweep.ts";
import type { SweepOptions } from "./options.ts";
import { runHere } from "./run_here.ts";

/** `target` is a scenario file, or a sweep folder. Returns the exit status. */
export async function sweepAction(target: string, options: SweepOptions): Promise<number> {
  const { backend, threads, force, slurm } = options, isFolder = isSweepFolder(target);
  checkOptions(options, isFolder);
  const sbatch = parseSbatchOptions(options.sbatch);
  const folder = isFolder ? target : options.out ?? defaultFolder(target);
  const planned = isFolder ? undefined : planFor(folder, target, options);
  const isFinished = (job: Job): boolean => !force && readJob(folder, job).status === "finished";
  const settings = { folder: resolve(folder), fibril: ownCommand(), backend, threads, sbatch };

  if (options.dryRun) {
    const plan = planned?.plan ?? readManifest(folder);
    if (!slurm) print(`${planHeading(plan)}\n\n${planTable(plan, isFinished)}`);
    else print(formatScripts(await jobArrays(plan, isFinished, sbatch), settings));
    return 0;
  }
  // The tasks of an array work side by side, each under the locks of its own run folders.
  if (options.only.length > 0) return await runHere(folder, readManifest(folder), options);

  using _lock = await lockFolder(folder, SWEEP_FILES.lock);
  await checkNotQueued(folder);
  checkIdle(folder);
  if (planned) {
    checkFolder(folder, planned, force);
    writePlan(folder, planned, force);
  }
  const plan = readManifest(folder);
  if (!slurm) return await runHere(folder, plan, options);
  print(planHeading(plan));
  await submit(await jobArrays(plan, isFinished, sbatch), settings);
  return 0;
}

/** Not that of `fibril run` for the same scenario. */
function defaultFolder(path: string): string {
  return join("runs", `${parse(path).name.replace(/-sweep$/, "")}-sweep`);
}

function planFor(folder: string, path: string, options: SweepOptions): PlannedSweep {
  const { vary, set, chain, unchained, force } = options;
  const planned = planSweep(path, { vary, set, chain: chain || (unchained ? false : undefined) });
  checkFolder(folder, planned, force);
  planned.warnings.forEach((warning) => printWarning(warning));
  return planned;
}

function checkOptions(options: SweepOptions, isFolder: boolean): void {
  const problems: string[] = [];
  const isGiven = (name: keyof SweepOptions): boolean => {
    const value = options[name];
    return Array.isArray(value) ? value.length > 0 : Boolean(value);
  };
  if (options.out === "") problems.push("--out is empty; it must name a folder");
  if (options.chain && options.unchained) problems.push("give only one of --chain and --unchained");
  if (isGiven("sbatch") && !options.slurm) problems.push("--sbatch needs --slurm");
  if (isGiven("only") && !isFolder) problems.push("--only needs a sweep folder");
  const planning = (["vary", "set", "out", "chain", "unchained", "force"] as const).filter(isGiven);
  for (const name of isFolder ? planning : []) {
    problems.push(`--${name} needs a scenario file; a sweep folder goes on as it was planned`);
  }
  if (problems.length > 0) throw new InputError(problems);
}
