// The record of what a sweep has submitted.

import { join } from "node:path";
import { InputError } from "../../lib/errors.ts";
import { exists, reasonOf, writeAtomically } from "../../lib/files.ts";
import { readStored, type StoredFormat } from "../../lib/stored_format.ts";
import { printWarning } from "../print.ts";
import { shellLine } from "../quote.ts";
import { SLURM_FOLDER } from "./batch_script.ts";
import { jobWords, queuedIds, type SlurmJob } from "./commands.ts";

/** Version 1 has no cluster. */
const SUBMISSION_FORMAT: StoredFormat = { format: "fibril-slurm-jobs", version: 2 };

interface Submission {
  readonly ids?: readonly string[];
  readonly cluster?: string;
}

/** The jobs of one submission share a cluster. */
export function recordSubmission(folder: string, jobs: readonly SlurmJob[]): void {
  const submission: Submission = { ids: jobs.map(({ id }) => id), cluster: jobs[0].cluster };
  const text = JSON.stringify({ ...SUBMISSION_FORMAT, ...submission });
  writeAtomically(recordPath(folder), `${text}\n`);
}

/** Throws `InputError` if jobs that were submitted for this sweep still wait or run. */
export async function checkNotQueued(folder: string): Promise<void> {
  if (!exists(recordPath(folder))) return;
  const { ids = [], cluster } = readStored<Submission>(recordPath(folder), SUBMISSION_FORMAT);
  const queue = await queuedIds(cluster).catch((error): string[] => {
    printWarning(`cannot tell whether Slurm still holds jobs of ${folder}: ${reasonOf(error)}`);
    return [];
  });
  const [id, ...others] = ids.filter((id) => queue.includes(id));
  if (id === undefined) return;
  const cure = shellLine(["scancel", ...jobWords({ id, cluster }), ...others]);
  throw new InputError(
    `${folder} is still in Slurm's queue. Let it finish, or stop it with: ${cure}`,
  );
}

function recordPath(folder: string): string {
  return join(folder, SLURM_FOLDER, "jobs.json");
}
