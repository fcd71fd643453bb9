/**
 * All that fibril needs: files, the environment, facts about the machine, and processes (Slurm's
 * commands, and itself for `bench`). It has no network access and loads no native code.
 */
export const PERMISSIONS: readonly string[] = [
  "--allow-read",
  "--allow-write",
  "--allow-env",
  "--allow-run",
  "--allow-sys=cpus,hostname",
];
