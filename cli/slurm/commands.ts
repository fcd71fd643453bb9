// Slurm's commands. A job's number means something only on its own cluster, so the two go together.

import { InputError } from "../../lib/errors.ts";
import { reasonOf } from "../../lib/files.ts";
import { printWarning } from "../print.ts";

/** Slurm's own default for MaxArraySize. */
const USUAL_ARRAY_SIZE = 1001;
/** A dry run must not wait long for a controller that is down. */
const CONFIG_MS = 15_000;
/** A user's standing filters would hide a job from squeue and scancel, or send them elsewhere. */
const FILTERS = /^(SQUEUE_|SCANCEL_|SLURM_CLUSTERS$)/;

export interface SlurmJob {
  readonly id: string;
  /** Absent for the cluster of the login node. */
  readonly cluster?: string;
}

/** The folder is the job's working directory. */
export async function sbatch(args: readonly string[], folder: string): Promise<SlurmJob> {
  const output = await slurm("sbatch", ["--parsable", ...args], { cwd: folder });
  const [, id, cluster] = output.match(/^(\d+)(?:;(.+))?$/m) ?? [];
  if (id) return { id, cluster };
  throw new InputError(
    `sbatch gave no job number, but the job may be in the queue; look with squeue. ${output}`,
  );
}

export async function scancel(job: SlurmJob): Promise<void> {
  await slurm("scancel", jobWords(job), unfiltered())
    .catch((error) => printWarning(reasonOf(error)));
}

/** The arguments that name this job to scancel. */
export function jobWords({ id, cluster }: SlurmJob): string[] {
  return [...clusterWords(cluster), id];
}

/** The user's jobs that wait or run, in hidden partitions too. An array has one number. */
export async function queuedIds(cluster?: string): Promise<string[]> {
  const args = ["--me", "--all", "--noheader", "--format=%F", ...clusterWords(cluster)];
  return (await slurm("squeue", args, unfiltered())).match(/^\d+$/gm) ?? [];
}

/** The most tasks in an array on all of these clusters; 0 where arrays are switched off. */
export async function maxArrayTasks(clusters?: string): Promise<number> {
  const limits = await Promise.all((clusters?.split(",") ?? [undefined]).map(async (cluster) => {
    const signal = AbortSignal.timeout(CONFIG_MS);
    const config = await slurm("scontrol", [...clusterWords(cluster), "show", "config"], { signal })
      .catch(() => "");
    const size = config.match(/^MaxArraySize\s*=\s*(\d+)/m)?.[1] ?? USUAL_ARRAY_SIZE;
    return Math.min(Number(size), Number(config.match(/max_array_tasks=(\d+)/)?.[1] ?? Infinity));
  }));
  return Math.min(...limits);
}

function clusterWords(cluster?: string): string[] {
  return cluster ? [`--clusters=${cluster}`] : [];
}

function unfiltered(): Deno.CommandOptions {
  const kept = Object.entries(Deno.env.toObject()).filter(([name]) => !FILTERS.test(name));
  return { clearEnv: true, env: Object.fromEntries(kept) };
}

async function slurm(
  program: string,
  args: string[],
  options: Deno.CommandOptions = {},
): Promise<string> {
  let output: Deno.CommandOutput;
  try {
    output = await new Deno.Command(program, { args, stdin: "null", ...options }).output();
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
