// The ways of showing a run, by the names that --progress gives them.

import type { RunObserver, Summary } from "../../lib/run/types.ts";
import type { PROGRESS_OPTION } from "../options.ts";
import { print, printWarning } from "../print.ts";
import { summaryText } from "../text/summary.ts";
import { jsonObserver, printEvent } from "./json.ts";
import { plainObserver } from "./plain.ts";

export type ProgressStyle = typeof PROGRESS_OPTION.choices[number];

export interface Display {
  readonly observer: RunObserver;
  /** Shows how the run ended. */
  close(summary: Summary): void;
}

export async function openDisplay(
  requested: ProgressStyle | undefined,
  directory: string,
): Promise<Display> {
  const printSummary = (summary: Summary): void => print(summaryText(summary, directory));
  switch (chooseStyle(requested)) {
    case "none":
      return { observer: { warning: printWarning }, close: () => {} };
    case "json":
      return { observer: jsonObserver(), close: (summary) => printEvent("end", summary) };
    case "plain":
      return { observer: plainObserver(), close: printSummary };
    case "dashboard": {
      const { dashboardObserver } = await import("../dashboard/mod.ts");
      return { observer: dashboardObserver(), close: printSummary };
    }
  }
}

/** The dashboard needs a terminal, even when it is asked for. */
export function chooseStyle(requested: ProgressStyle | undefined): ProgressStyle {
  if (requested && requested !== "dashboard") return requested;
  if (Deno.stdout.isTerminal() && Deno.env.get("TERM") !== "dumb") return "dashboard";
  if (requested) printWarning("the dashboard needs a terminal; progress is shown as plain lines");
  return "plain";
}
