// Keeps each finished piece of a long study, so that running it again resumes it.

import { join } from "node:path";
import process from "node:process";

export const WORK_FOLDER: string = join("runs", "validation");

/** The cost of each piece that was read back, and 0 for one that was computed. */
const pieces = new Map<string, number>();

/** Over all threads. Other programs on the machine change this far less than the wall time. */
function processSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** The CPU time of `compute` includes that of the pieces which it reads back. */
export async function timed<T>(compute: () => Promise<T>): Promise<{ value: T; seconds: number }> {
  pieces.clear();
  const start = processSeconds(), value = await compute();
  return { value, seconds: pieces.values().reduce((a, b) => a + b, processSeconds() - start) };
}

/** `compute` must return plain JSON, and `name` must say all that the result depends on. */
export async function cached<T>(name: string, compute: () => Promise<T>): Promise<T> {
  const path = join(WORK_FOLDER, `${name}.json`);
  try {
    const { seconds, value } = JSON.parse(Deno.readTextFileSync(path));
    if (!pieces.has(name)) pieces.set(name, seconds);
    return value;
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
  const start = processSeconds(), value = await compute(), seconds = processSeconds() - start;
  pieces.set(name, 0);
  Deno.mkdirSync(WORK_FOLDER, { recursive: true });
  Deno.writeTextFileSync(`${path}.part`, JSON.stringify({ seconds, value }));
  Deno.renameSync(`${path}.part`, path);
  console.log(`  ${name}: ${seconds.toFixed(1)} s of CPU time`);
  return value;
}
