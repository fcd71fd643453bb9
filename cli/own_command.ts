// How another process starts this same fibril, with no help from PATH and no network.

import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Program } from "../api/gpu_process/child.ts";
import { exists } from "../lib/files.ts";
import { PERMISSIONS } from "./permissions.ts";

/** The compiled binary; or Deno with the main module, be it in a checkout, a package or a bundle. */
export function ownCommand(): Program {
  if (Deno.build.standalone) return { words: [Deno.execPath()], environment: {} };
  const { mainModule } = Deno;
  const main = mainModule.startsWith("file:") ? fileURLToPath(mainModule) : mainModule;
  return {
    words: [Deno.execPath(), "run", "--quiet", ...configuration(main), ...PERMISSIONS, main],
    environment: { DENO_NO_UPDATE_CHECK: "1", ...cacheVariables() },
  };
}

/** Without the lock file Deno asks the registry for versions. A bundle has no packages to find. */
function configuration(main: string): string[] {
  const root = dirname(dirname(main)), config = join(root, "deno.json");
  return main === join(root, "cli", "main.ts") && exists(config)
    ? ["--config", config, "--frozen"]
    : ["--no-config", "--node-modules-dir=none"];
}

/** What tells Deno where this process found its packages, which it files by registry. */
function cacheVariables(): Record<string, string> {
  const variables: Record<string, string> = {};
  for (const name of ["DENO_DIR", "XDG_CACHE_HOME"]) {
    const folder = Deno.env.get(name);
    if (folder) variables[name] = resolve(folder);
  }
  // These are written into batch scripts, so a password is not passed on.
  const registry = Deno.env.get("NPM_CONFIG_REGISTRY");
  if (registry && !registry.includes("@")) variables.NPM_CONFIG_REGISTRY = registry;
  return variables;
}
