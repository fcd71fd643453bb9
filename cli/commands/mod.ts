// Every command, in the order of the help.

import type { Command } from "../command.ts";
import { benchCommand } from "./bench.ts";
import { checkCommand } from "./check.ts";
import { devicesCommand } from "./devices.ts";
import { exportCommand } from "./export.ts";
import { initCommand } from "./init.ts";
import { reportCommand } from "./report.ts";
import { runCommand } from "./run.ts";
import { sweepCommand } from "./sweep.ts";
import { watchCommand } from "./watch.ts";

export const COMMANDS: readonly Command[] = [
  runCommand,
  initCommand,
  checkCommand,
  watchCommand,
  sweepCommand,
  reportCommand,
  exportCommand,
  devicesCommand,
  benchCommand,
];
