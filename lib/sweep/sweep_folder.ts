// Putting a plan into a folder. A sweep that is already there may grow, and may change in points
// that have not begun; a point that has begun must stay exactly as it is.

import { join } from "node:path";
import { InputError } from "../errors.ts";
import { exists, PARTIAL_SUFFIX, removeIfPresent, writing } from "../files.ts";
import { inUse, isLocked } from "../store/folder_lock.ts";
import { FILES } from "../store/files.ts";
import { isRunFolder } from "../store/run_folder.ts";
import { reading } from "../stored_format.ts";
import { attemptPath } from "./attempt.ts";
import { conflictsIn } from "./conflicts.ts";
import { SWEEP_FILES } from "./layout.ts";
import { isSweepFolder, jobsOf, writeManifest } from "./manifest.ts";
import { JOB_NAME } from "./names.ts";
import type { PlannedSweep } from "./plan.ts";
import { updateResults } from "./results.ts";

/** What a sweep writes before its manifest. */
const EARLY_FILES = [SWEEP_FILES.lock, SWEEP_FILES.inputs, SWEEP_FILES.manifest + PARTIAL_SUFFIX];

/** Throws `InputError` unless the plan can go into the folder. It writes nothing. */
export function checkFolder(folder: string, planned: PlannedSweep, replace: boolean): void {
  if (!isSweepFolder(folder)) {
    if (entriesOf(folder).every((name) => EARLY_FILES.includes(name))) return;
    throw new InputError(`${folder} is not empty, and holds no sweep. Choose another --out.`);
  }
  if (replace) return;
  const lines = conflictsIn(folder, planned);
  if (lines.length === 0) return;
  throw new InputError([
    ...lines.map((line) => `${folder}: ${line}`),
    "Points that have begun cannot change. Choose another --out, or start afresh with --force.",
  ]);
}

/** Throws `InputError` if a process, such as a Slurm task, is running a job of the sweep. */
export function checkIdle(folder: string): void {
  const busy = jobFolders(folder).find((job) => isLocked(job, FILES.lock));
  if (busy) throw inUse(busy);
}

/** With `replace`, the runs of an earlier sweep are deleted. The caller holds the sweep's lock. */
export function writePlan(folder: string, { plan, inputs }: PlannedSweep, replace: boolean): void {
  // First, since an input may lie in a run folder that is about to go.
  inputs.copyTo(folder);
  writing(folder, () => {
    for (const job of replace ? jobFolders(folder) : []) Deno.removeSync(job, { recursive: true });
    // An error from before a job began says nothing of the job as it is planned now.
    for (const { name } of jobsOf(plan)) {
      if (!isRunFolder(join(folder, name))) removeIfPresent(attemptPath(folder, name));
    }
  });
  writeManifest(folder, plan);
  updateResults(folder);
}

function jobFolders(folder: string): string[] {
  return entriesOf(folder).filter((name) => JOB_NAME.test(name))
    .map((name) => join(folder, name)).filter((path) => exists(join(path, FILES.lock)));
}

function entriesOf(folder: string): string[] {
  if (!exists(folder)) return [];
  return reading(folder, () => [...Deno.readDirSync(folder)].map((entry) => entry.name));
}
