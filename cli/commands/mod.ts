// Every command, in the order of the help.

import type { Command } from "../command.ts";
import { checkCommand } from "./check.ts";
import { initCommand } from "./init.ts";

export const COMMANDS: readonly Command[] = [initCommand, checkCommand];
