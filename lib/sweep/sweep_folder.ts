// Putting a plan into a folder. A sweep that is already there may grow, and may change in points
// that have not begun; a point that has begun must stay exactly as it is.

import { join } from "node:path";
import { InputError } from "../errors.ts";
import { exists, PARTIAL_SUFFIX, removeIfPresent, writing } from "../files.ts";
import { counted } from "../format.ts";
import { FILES } from "../store/files.ts";
import { inUse, isLocked } from "../store/folder_lock.ts";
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
    "Points that have begun cannot change. Choose another --out. --force starts afresh, and " +
    `deletes every run folder here, finished or not: ${
      counted(jobFolders(folder).length, "folder")
    }.`,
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
    for (const job of replace ? jobFolders(folder) : []) removeJob(job);
    // An error from before a job began says nothing of the job as it is planned now.
    for (const { name } of jobsOf(plan)) {
      if (!isRunFolder(join(folder, name))) removeIfPresent(attemptPath(folder, name));
    }
  });
  writeManifest(folder, plan);
  updateResults(folder);
}

/** The summary goes first and the lock last: what a failure leaves is still a job, but unfinished. */
function removeJob(job: string): void {
  // Of a link, only the link goes.
  const names = Deno.lstatSync(job).isSymlink ? [] : entriesOf(job);
  const rank = (name: string): number => name === FILES.summary ? 0 : name === FILES.lock ? 2 : 1;
  for (const name of names.sort((a, b) => rank(a) - rank(b))) {
    Deno.removeSync(join(job, name), { recursive: true });
  }
  Deno.removeSync(job, { recursive: true });
}

function jobFolders(folder: string): string[] {
  return entriesOf(folder).filter((name) => JOB_NAME.test(name))
    .map((name) => join(folder, name)).filter((path) =>
      exists(join(path, FILES.lock)) || isRunFolder(path)
    );
}

function entriesOf(folder: string): string[] {
  if (!exists(folder)) return [];
  return reading(folder, () => [...Deno.readDirSync(folder)].map((entry) => entry.name));
}
