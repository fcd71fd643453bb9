// Steps a simulation to its end, or to a stop or a failure, and leaves its folder in order.

import { join } from "node:path";
import { writeAtomically } from "../files.ts";
import { FILES } from "./layout.ts";
import { LIVE_INTERVAL_MS, writeLive } from "./live_file.ts";
import { removeFiles } from "./prepare_folder.ts";
import type { Recorder } from "./recorder.ts";
import type { Simulation } from "./simulation.ts";
import type { Tracker } from "./tracker.ts";
import type { RunObserver, Summary } from "./types.ts";
import type { Warnings } from "./warnings.ts";

const MS_PER_MINUTE = 60_000;

export interface Run {
  readonly simulation: Simulation;
  readonly recorder: Recorder;
  readonly tracker: Tracker;
  readonly warnings: Warnings;
  readonly observers: readonly RunObserver[];
}

export async function runLoop(run: Run): Promise<Summary> {
  const { recorder, tracker, observers, warnings } = run;
  let failure: unknown;
  const attempt = async (action: () => void | Promise<void>): Promise<void> => {
    try {
      await action();
    } catch (error) {
      failure ??= error;
    }
  };

  const heartbeat = setInterval(() => writeLive(tracker), LIVE_INTERVAL_MS);
  await attempt(() => {
    recorder.flush();
    writeSummary(tracker);
    writeLive(tracker);
    observers.forEach((observer) => observer.start?.(tracker));
    warnings.listen((message) => observers.forEach((observer) => observer.warning?.(message)));
    return takeSteps(run);
  });
  await attempt(() => {
    checkpoint(run);
    recorder.writeLastState();
  });
  clearInterval(heartbeat);

  tracker.noteEnd(failure);
  await attempt(() => writeLastSummary(tracker));
  tracker.noteEnd(failure);
  writeLive(tracker);
  const summary = tracker.summary();
  observers.forEach((observer) => observer.finish?.(summary));
  if (failure) throw failure;
  return summary;
}

export function writeSummary(tracker: Tracker): void {
  const text = `${JSON.stringify(tracker.summary(), null, 2)}\n`;
  writeAtomically(join(tracker.directory, FILES.summary), text);
}

async function takeSteps(run: Run): Promise<void> {
  const { simulation, recorder, tracker, observers } = run, { control } = tracker;
  const interval = tracker.scenario.output.checkpoint_minutes * MS_PER_MINUTE;
  // A step's time runs from the end of the one before, so it includes writing and observers.
  let stepEnded = performance.now(), checkpointAt = stepEnded + interval;
  while (!simulation.done && !control.quitting) {
    if (control.takeCheckpointRequest() || performance.now() >= checkpointAt) {
      checkpoint(run);
      writeSummary(tracker);
      checkpointAt = performance.now() + interval;
    }
    if (control.paused) {
      recorder.flush();
      await control.nextRequest();
      stepEnded = performance.now();
    } else {
      const record = await simulation.step();
      recorder.record(record);
      const now = performance.now();
      tracker.noteStep(record, (now - stepEnded) / 1000);
      stepEnded = now;
      observers.forEach((observer) => observer.step?.(record));
    }
  }
}

function checkpoint({ recorder, tracker, simulation, warnings }: Run): void {
  // The scenario's own warnings are found again at each start, and may then be other ones.
  const lasting = warnings.all.filter((message) => !simulation.loaded.warnings.includes(message));
  recorder.checkpoint({ pace: tracker.pace.snapshot(), warnings: lasting });
  tracker.noteCheckpoint();
}

/** On a full disk, the live file makes room for the summary that says so. */
function writeLastSummary(tracker: Tracker): void {
  try {
    writeSummary(tracker);
  } catch {
    removeFiles(tracker.directory, [FILES.live]);
    writeSummary(tracker);
  }
}
