// Runs a sweep's jobs in this process, and tells how they ended.

import { join } from "node:path";
import { backendChooser } from "../../api/choose_backend.ts";
import { counted } from "../../lib/format.ts";
import { RunControl } from "../../lib/run/control.ts";
import { SWEEP_FILES } from "../../lib/sweep/layout.ts";
import { readSweep } from "../../lib/sweep/read_sweep.ts";
import { runJobs } from "../../lib/sweep/run_jobs.ts";
import type { JobState, SweepPlan, SweepState } from "../../lib/sweep/types.ts";
import { EXIT_FAILED } from "../exit_status.ts";
import { print, printError } from "../print.ts";
import { printEvent } from "../progress/json.ts";
import { chooseStyle } from "../progress/mod.ts";
import { shellWord } from "../quote.ts";
import { onStopSignal } from "../signals.ts";
import { jobLabel, planHeading, resultsTable } from "../text/sweep.ts";
import { sweepObserver } from "./display.ts";
import type { SweepOptions } from "./options.ts";

/** Returns the exit status. */
export async function runHere(
  folder: string,
  plan: SweepPlan,
  options: SweepOptions,
): Promise<number> {
  const style = chooseStyle(options.progress), isForPeople = !["json", "none"].includes(style);
  const only = options.only.length > 0 ? options.only : undefined;
  const control = new RunControl();
  using stop = onStopSignal(() => control.quit());
  if (isForPeople) print(planHeading(plan));
  await runJobs(folder, {
    threads: options.threads,
    backend: backendChooser(options.backend),
    control,
    observer: sweepObserver(style, plan),
    only,
  });

  const state = readSweep(folder);
  const missing = [...state.relaxations, ...state.points]
    .filter(({ name, status }) => status !== "finished" && (only?.includes(name) ?? true));
  const results = join(folder, SWEEP_FILES.results);
  if (style === "json") printEvent("sweep_end", { results, unfinished: missing.length });
  if (isForPeople && !only) print(`\n${closingText(state, results)}`);
  for (const job of missing) {
    if (job.status === "failed" || !control.quitting) printError(faultOf(job));
  }
  return missing.length === 0 ? 0 : control.quitting ? stop.exitStatus : EXIT_FAILED;
}

function faultOf(job: JobState): string {
  const reason = job.error ?? "the run that it starts from has not finished";
  return `${jobLabel(job)} ${job.status === "failed" ? "failed" : "did not run"}: ${reason}`;
}

function closingText(state: SweepState, results: string): string {
  const { folder, points } = state;
  const finished = points.filter((point) => point.status === "finished").length;
  return [
    resultsTable(state),
    "",
    `${finished} of ${counted(points.length, "point")} finished. Results are in ${results}`,
    finished < points.length
      ? `To finish what is missing: fibril sweep ${shellWord(folder)}`
      : `To plot them: fibril report ${shellWord(folder)}`,
  ].join("\n");
}
