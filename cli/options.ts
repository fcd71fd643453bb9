// Options that several commands share.

import { MAX_THREADS } from "../api/options.ts";
import type { OptionSpec } from "./command.ts";

export const SET_OPTION = {
  value: "KEY=VALUE",
  description: "override a scenario key with a TOML value, or else a bare string (repeatable)",
  repeatable: true,
} as const satisfies OptionSpec;

export const BACKEND_OPTION = {
  value: "NAME",
  description: "where flow between fibers is computed; auto takes a hardware GPU for large work",
  choices: ["auto", "cpu", "gpu"],
  default: "auto",
} as const satisfies OptionSpec;

export const THREADS_OPTION = {
  value: "N",
  description: "CPU threads, which never change the result (default: all cores)",
  integer: { min: 1, max: MAX_THREADS },
} as const satisfies OptionSpec;

export const PROGRESS_OPTION = {
  value: "STYLE",
  description: "how progress is shown (default: dashboard on a terminal, else plain)",
  choices: ["dashboard", "plain", "json", "none"],
} as const satisfies OptionSpec;
