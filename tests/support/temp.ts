// Temporary folders, and waiting for conditions.

import { join } from "node:path";

/** `using temp = tempDir()` gives a folder that goes away at the end of the block. */
export function tempDir() {
  const path = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "fibril-test-" }));
  return {
    path,
    join: (...parts: string[]) => join(path, ...parts),
    read: (name: string) => Deno.readTextFileSync(join(path, name)),
    /** Returns the file's path. */
    write(name: string, contents: string | Uint8Array) {
      const bytes = typeof contents === "string" ? new TextEncoder().encode(contents) : contents;
      Deno.writeFileSync(join(path, name), bytes);
      return join(path, name);
    },
    [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }),
  };
}

export type TempDir = ReturnType<typeof tempDir>;

/** Polls until `condition` gives something truthy. An exception counts as "not yet". */
export async function waitFor<T>(what: string, condition: () => T | Promise<T>, seconds = 120) {
  const deadline = Date.now() + 1000 * seconds;
  let cause;
  while (Date.now() < deadline) {
    try {
      const value = await condition();
      if (value) return value;
    } catch (error) {
      cause = error;
    }
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  throw new Error(`gave up waiting for ${what}`, { cause });
}
