// Finds source files.

import { join } from "node:path";

/** The TypeScript files at or under a path, in a fixed order. */
export function sourcesIn(path: string): string[] {
  if (Deno.statSync(path).isFile) return path.endsWith(".ts") ? [path] : [];
  const names = Array.from(Deno.readDirSync(path), ({ name }) => name).sort();
  return names.flatMap((name) => sourcesIn(join(path, name)));
}
