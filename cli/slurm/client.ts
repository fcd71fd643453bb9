// Slurm's commands, and the record of what a sweep has submitted.

import { join } from "node:path";
import { InputError } from "../../lib/errors.ts";
import { exists, reasonOf, writeAtomically } from "../../lib/files.ts";
import { readStored, type StoredFormat } from "../../lib/stored_format.ts";
import { printWarning } from "../print.ts";
import { SLURM_FOLDER } from "./batch_script.ts";

const SUBMISSION_FORMAT: StoredFormat = { format: "fibril-slurm-jobs", version: 1 };

/** Returns the job's number. The folder is the job's working directory. */
export async function sbatch(args: readonly string[], folder: string): Promise<string> {
  const output = await slurm("sbatch", ["--parsable", ...args], folder);
  const id = output.match(/^(\d+)(;.*)?$/m)?.[1];
  if (!id) throw new InputError(`sbatch gave no job number: ${output.trim()}`);
  return id;
}

export async function scancel(ids: readonly string[]): Promise<void> {
  await slurm("scancel", ids).catch((error) => printWarning(reasonOf(error)));
}

export function recordSubmission(folder: string, ids: readonly string[]): void {
  writeAtomically(recordPath(folder), `${JSON.stringify({ ...SUBMISSION_FORMAT, ids })}\n`);
}

/** Throws `InputError` if jobs that were submitted for this sweep still wait or run. */
export async function checkNotQueued(folder: string): Promise<void> {
  if (!exists(recordPath(folder))) return;
  const { ids } = readStored<{ ids: string[] }>(recordPath(folder), SUBMISSION_FORMAT);
  const queue = await slurm("squeue", ["--me", "--noheader", "--format=%F"]).catch((error) => {
    printWarning(`cannot tell whether Slurm still holds jobs of ${folder}: ${reasonOf(error)}`);
    return "";
  });
  const queued = [...new Set(queue.split(/\s+/))].filter((id) => ids?.includes(id)).join(" ");
  if (queued === "") return;
  throw new InputError(
    `${folder} is still in Slurm's queue. Let it finish, or stop it with: scancel ${queued}`,
  );
}

function recordPath(folder: string): string {
  return join(folder, SLURM_FOLDER, "jobs.json");
}

async function slurm(program: string, args: readonly string[], cwd?: string): Promise<string> {
  let output: Deno.CommandOutput;
  try {
    output = await new Deno.Command(program, { args: [...args], cwd, stdin: "null" }).output();
  } catch (error) {
    const isMissing = error instanceof Deno.errors.NotFound;
    throw new InputError(
      isMissing
        ? `${program} is not on PATH. Slurm's commands are on a cluster's login node.`
        : `cannot start ${program}: ${reasonOf(error)}`,
    );
  }
  const [stdout, stderr] = [output.stdout, output.stderr]
    .map((bytes) => new TextDecoder().decode(bytes).trim());
  if (!output.success) throw new InputError(`${program} failed: ${stderr || stdout}`);
  if (stderr) printWarning(stderr);
  return stdout;
}
