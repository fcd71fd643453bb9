// The entry point of the `fibril` command.

import { resolve } from "node:path";
import { COMMANDS } from "./commands/mod.ts";
import { reportError } from "./exit_status.ts";
import { runProgram } from "./program.ts";

/**
 * `deno task` moves to the root of the checkout and leaves the user's folder in INIT_CWD. An
 * installed fibril can inherit that variable from any npm script, so it counts only in that root.
 */
function returnToUserFolder(): void {
  const userFolder = Deno.env.get("INIT_CWD");
  const isTask = Deno.env.has("npm_config_user_agent") &&
    import.meta.filename === resolve("cli", "main.ts");
  if (userFolder && isTask) Deno.chdir(userFolder);
}

try {
  returnToUserFolder();
  Deno.exit(await runProgram(COMMANDS, Deno.args));
} catch (error) {
  Deno.exit(reportError(error));
}
