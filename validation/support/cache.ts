// Keeps each finished piece of a long study, so that running it again resumes it.

import { join } from "node:path";

export const WORK_FOLDER: string = join("runs", "validation");

let secondsFromCache = 0;

/** The time that went into the pieces read back since the last call. */
export function takeCachedSeconds(): number {
  const seconds = secondsFromCache;
  secondsFromCache = 0;
  return seconds;
}

/** `compute` must return plain JSON, and `name` must say all that the result depends on. */
export async function cached<T>(name: string, compute: () => Promise<T>): Promise<T> {
  const path = join(WORK_FOLDER, `${name}.json`);
  try {
    const { seconds, value } = JSON.parse(Deno.readTextFileSync(path));
    secondsFromCache += seconds;
    return value;
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
  const start = performance.now(), value = await compute();
  const seconds = (performance.now() - start) / 1000;
  Deno.mkdirSync(WORK_FOLDER, { recursive: true });
  Deno.writeTextFileSync(`${path}.part`, JSON.stringify({ seconds, value }));
  Deno.renameSync(`${path}.part`, path);
  console.log(`  ${name}: ${seconds.toFixed(1)} s`);
  return value;
}
