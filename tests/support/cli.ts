// Runs the real command line in a child process.

import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));

/** The words that start fibril from any folder. */
export const FIBRIL = [Deno.execPath(), "run", "-A", `${ROOT}cli/main.ts`];

export interface CliOptions {
  cwd?: string;
  env?: Record<string, string>;
  /** Words to use in place of `FIBRIL`. */
  command?: string[];
}

/** Starts fibril. With `await using`, it is killed at the end of the block if it still runs. */
export function startFibril(args: string[], { command = FIBRIL, ...options }: CliOptions = {}) {
  const child = new Deno.Command(command[0], {
    args: [...command.slice(1), ...args],
    stdin: "null",
    stdout: "piped",
    stderr: "piped",
    ...options,
  }).spawn();
  /** What it has printed so far. */
  const output = { stdout: "", stderr: "" };
  const collect = async (name: keyof typeof output) => {
    for await (const text of child[name].pipeThrough(new TextDecoderStream())) output[name] += text;
  };
  const done = Promise.all([child.status, collect("stdout"), collect("stderr")])
    .then(([{ code }]) => ({ code, ...output }));
  const kill = (signal: Deno.Signal) => {
    try {
      child.kill(signal);
    } catch {
      // It has already ended.
    }
    return done;
  };
  return {
    output,
    done,
    kill,
    [Symbol.asyncDispose]: async () => void await kill("SIGKILL"),
  };
}

/** Runs fibril to its end. */
export function fibril(args: string[], options?: CliOptions) {
  return startFibril(args, options).done;
}
