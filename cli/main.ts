// The entry point of the `fibril` command.

import { resolve } from "node:path";
import { GPU_PROCESS_FLAG } from "../api/gpu_process/messages.ts";
import { isolateGpu } from "../api/gpu_process/mod.ts";
import { COMMANDS } from "./commands/mod.ts";
import { reportError } from "./exit_status.ts";
import { ownCommand } from "./own_command.ts";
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
  if (Deno.args[0] === GPU_PROCESS_FLAG) {
    await (await import("../api/gpu_process/serve.ts")).serveGpu();
    Deno.exit();
  }
  returnToUserFolder();
  isolateGpu(ownCommand);
  Deno.exit(await runProgram(COMMANDS, Deno.args));
} catch (error) {
  Deno.exit(reportError(error));
}
