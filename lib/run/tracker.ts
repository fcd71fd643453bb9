// Keeps account of a run in this process, and describes it to observers and in the summary.

import { InstabilityError } from "../errors.ts";
import { reasonOf } from "../files.ts";
import { fiberCount } from "../model.ts";
import { featuresOf } from "../rheology/spectrum.ts";
import type { Scenario } from "../scenario/schema.ts";
import { relaxesFreely, type Timing } from "../scenario/timing.ts";
import { VERSION } from "../version.ts";
import type { RunControl } from "./control.ts";
import { Pace, type PaceState } from "./pace.ts";
import { structureColumns } from "./series_row.ts";
import type { Simulation } from "./simulation.ts";
import { sketchFibers } from "./sketch.ts";
import {
  type ActiveRun,
  type FiberSketch,
  type Phase,
  type Progress,
  type StepRecord,
  type Summary,
  SUMMARY_FORMAT,
} from "./types.ts";
import type { Warnings } from "./warnings.ts";

const MIN_STEPS_PER_E_FOLD = 10;

export interface TrackerSetup {
  readonly directory: string;
  readonly simulation: Simulation;
  readonly control: RunControl;
  readonly warnings: Warnings;
  /** Given when the run continues from a checkpoint. */
  readonly pace?: PaceState;
}

export class Tracker implements ActiveRun {
  readonly directory: string;
  readonly scenario: Scenario;
  readonly timing: Timing;
  readonly control: RunControl;
  readonly resumed: boolean;
  readonly pace: Pace;
  readonly #simulation: Simulation;
  readonly #warnings: Warnings;
  #last?: StepRecord;
  #frequencySeconds: number | null = null;
  #checkpoint?: Progress["checkpoint"];
  #ending?: { readonly failure?: unknown };

  constructor({ directory, simulation, control, warnings, pace }: TrackerSetup) {
    this.directory = directory;
    this.scenario = simulation.loaded.scenario;
    this.timing = simulation.loaded.timing;
    this.control = control;
    this.resumed = pace !== undefined;
    this.pace = new Pace(pace);
    this.#simulation = simulation;
    this.#warnings = warnings;
  }

  noteStep(record: StepRecord, seconds: number): void {
    this.pace.add(record, seconds);
    this.#last = record;
  }

  noteFrequency(seconds: number): void {
    this.pace.addTime(seconds);
    this.#frequencySeconds = seconds;
  }

  noteCheckpoint(): void {
    const { phase, step } = this.#place();
    this.#checkpoint = { phase, step, at: Date.now() };
  }

  noteEnd(failure?: unknown): void {
    this.#ending = { failure };
  }

  summary(): Summary {
    const simulation = this.#simulation, { scan, loaded: { model } } = simulation;
    const failure = this.#ending?.failure;
    const stopped = failure ? "failed" : simulation.done ? "finished" : "interrupted";
    // An instability grows for many steps before it is seen, so the cycles before it are suspect.
    const moduli = failure instanceof InstabilityError ? undefined : simulation.moduli();
    return {
      ...SUMMARY_FORMAT,
      fibril_version: VERSION,
      title: this.scenario.title,
      status: this.#ending ? stopped : "running",
      ...(failure ? { error: reasonOf(failure) } : {}),
      backend: simulation.backend.name,
      backend_reason: simulation.backend.reason,
      ...(simulation.backend.adapter && { adapter: simulation.backend.adapter }),
      threads: simulation.threads,
      fibers: fiberCount(model),
      ...this.#census(),
      steps: simulation.clock.steps,
      planned_steps: this.timing.steps,
      relax_steps: simulation.clock.relaxSteps,
      time: simulation.time,
      strain: simulation.strain,
      seconds_per_step: this.pace.medianSeconds,
      wall_seconds: this.pace.wallSeconds,
      ...(moduli && { moduli }),
      ...(scan &&
        {
          spectrum: {
            planned: scan.frequencies.length,
            ...featuresOf(scan.points),
            points: scan.points,
          },
        }),
      warnings: this.#warnings.all,
      cycles: simulation.cycles,
    };
  }

  progress(): Progress {
    const place = this.#place(), stepsPerSecond = this.pace.stepsPerSecond(place.phase);
    return {
      summary: this.summary(),
      paused: this.control.paused && !this.#ending,
      ...place,
      stepsPerSecond,
      etaSeconds: stepsPerSecond && (place.steps - place.step) / stepsPerSecond,
      last: this.#last,
      phaseSeconds: this.pace.phaseSeconds,
      checkpoint: this.#checkpoint,
      ...this.#scanProgress(),
    };
  }

  sketch(): FiberSketch {
    const simulation = this.#simulation, { positions } = simulation.configuration();
    return sketchFibers(simulation.loaded.model, positions, simulation.strain);
  }

  #scanProgress(): Partial<Progress> {
    const { scan, hasStepsLeft } = this.#simulation, seconds = this.#frequencySeconds;
    if (!scan || hasStepsLeft) return {};
    const { frequencies, points, residuals, nextFrequency: frequency = frequencies[0] } = scan;
    return {
      scan: { frequency, residuals },
      etaSeconds: seconds && seconds * (frequencies.length - points.length),
    };
  }

  #census(): Pick<Summary, "links" | "structure"> {
    const { living, loaded: { model } } = this.#simulation;
    if (!living) return { links: model.links?.fiberA.length ?? 0 };
    const { structure: now } = living;
    const columns = structureColumns(this.scenario).map(([name, of]) => [name, of(now)]);
    const structure = Object.fromEntries(columns);
    return { links: structure.links + now.permanentLinks, structure };
  }

  /** A run that only relaxes stays in that phase to its end. */
  #place(): { phase: Phase; step: number; steps: number; time: number } {
    const { clock: { relaxing, relaxSteps, steps }, time } = this.#simulation, { timing } = this;
    if (!relaxing && timing.steps > 0) {
      return { phase: "main", step: steps, steps: timing.steps, time };
    }
    const { relaxTime } = this.#simulation, size = this.#last?.implicit?.stepSize;
    // Steps that adapt grow about in proportion to the time.
    const planned = !relaxing
      ? relaxSteps
      : !relaxesFreely(this.scenario)
      ? timing.relaxSteps
      : relaxSteps + Math.ceil(
        size
          ? Math.max(relaxTime / size, MIN_STEPS_PER_E_FOLD) *
            Math.log(this.scenario.time.relax / relaxTime)
          : 1,
      );
    return {
      phase: "relax",
      step: relaxSteps,
      steps: planned,
      time: relaxTime,
    };
  }
}
