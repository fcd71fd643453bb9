// How another process starts this same fibril, with no help from PATH.

import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { PERMISSIONS } from "./permissions.ts";

export interface OwnCommand {
  readonly words: readonly string[];
  readonly environment: Readonly<Record<string, string>>;
}

/** The compiled binary; or Deno with the main module, be it in a checkout, a package or a bundle. */
export function ownCommand(): OwnCommand {
  if (Deno.build.standalone) return { words: [Deno.execPath()], environment: {} };
  const { mainModule } = Deno;
  const main = mainModule.startsWith("file:") ? fileURLToPath(mainModule) : mainModule;
  // Compute nodes are often offline, so they must find the packages where this process did.
  const cache = Deno.env.get("DENO_DIR");
  return {
    words: [Deno.execPath(), "run", "--no-config", "--node-modules-dir=none", ...PERMISSIONS, main],
    environment: cache ? { DENO_DIR: resolve(cache) } : {},
  };
}
