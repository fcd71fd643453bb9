// Every command, in the order of the help.

import type { Command } from "../command.ts";

export const COMMANDS: readonly Command[] = [];
