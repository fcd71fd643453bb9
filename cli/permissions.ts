/**
 * All that fibril needs: files, the environment, facts about the machine, and processes (Slurm's
 * commands, nvidia-smi, and itself). It has no network access and loads no native code.
 */
export const PERMISSIONS: readonly string[] = [
  "--allow-read",
  "--allow-write",
  "--allow-env",
  "--allow-run",
  "--allow-sys=cpus,hostname",
];
