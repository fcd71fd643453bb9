// Writes what a run produces: the series, the frames, the checkpoints and the last state.
//
// A checkpoint is written only once the rows and frames before it are on the disk. Whatever follows
// them is dropped on resuming, and computed again.

import { join } from "node:path";
import { writeAtomically } from "../files.ts";
import { formatFibersCsv } from "../input/fibers_file.ts";
import { formatLinkersCsv } from "../input/linkers_file.ts";
import { formatLinksCsv } from "../input/links_file.ts";
import type { Store } from "../run/run_loop.ts";
import { SeriesLayout } from "../run/series_row.ts";
import type { Clock, Simulation } from "../run/simulation.ts";
import type { ActiveRun, StepRecord, Summary } from "../run/types.ts";
import { AppendLog, EMPTY_MARK } from "./append_log.ts";
import { type Checkpoint, encodeCheckpoint } from "./checkpoint.ts";
import { FILES } from "./files.ts";
import { encodeFrame, encodeFramesHeader } from "./frames.ts";
import { writeLive } from "./live_file.ts";
import { type Physics, physicsOf } from "./physics.ts";
import { removeFiles } from "./prepare_folder.ts";
import { writeRelaxationModulus, writeSpectrum } from "./spectrum_files.ts";

const FLUSH_INTERVAL_MS = 100;

/** On a full disk, the live file makes room for the last summary, which says so. */
export function writeSummary(directory: string, summary: Summary): void {
  const path = join(directory, FILES.summary), text = `${JSON.stringify(summary, null, 2)}\n`;
  try {
    writeAtomically(path, text);
  } catch (error) {
    if (summary.status === "running") throw error;
    removeFiles(directory, [FILES.live]);
    writeAtomically(path, text);
  }
}

export class Recorder implements Store, Disposable {
  readonly #directory: string;
  readonly #simulation: Simulation;
  readonly #physics: Physics;
  readonly #layout: SeriesLayout;
  readonly #series: AppendLog;
  readonly #frames: AppendLog;
  #flushedAt: number = 0;
  /** The clock at the latest checkpoint. */
  #saved?: Clock;

  /** Cuts the folder's series and frames back to `from`, or begins them. */
  constructor(directory: string, simulation: Simulation, from?: Checkpoint) {
    const { model, scenario } = simulation.loaded;
    this.#directory = directory;
    this.#simulation = simulation;
    this.#physics = from?.physics ?? physicsOf(scenario);
    this.#layout = new SeriesLayout(scenario);
    this.#saved = from?.state.clock;
    this.#series = new AppendLog(join(directory, FILES.series), from?.series ?? EMPTY_MARK);
    this.#frames = new AppendLog(join(directory, FILES.frames), from?.frames ?? EMPTY_MARK);
    if (from) return;
    this.#series.append(this.#layout.header);
    this.#frames.append(encodeFramesHeader(model, simulation.living?.speciesNames));
    if (this.#isFrameDue) this.#addFrame();
  }

  record(record: StepRecord): void {
    if (record.phase === "main") this.#series.append(this.#layout.line(record));
    if (this.#isFrameDue) this.#addFrame();
    if (performance.now() - this.#flushedAt >= FLUSH_INTERVAL_MS) this.flush();
  }

  recordSpectrum(): void {
    writeSpectrum(this.#directory, this.#simulation.scan!.points);
  }

  flush(): void {
    this.#series.flush();
    this.#frames.flush();
    this.#flushedAt = performance.now();
  }

  /** The one before is kept, in case this one gets damaged. */
  checkpoint(extras: Pick<Checkpoint, "pace" | "warnings">): void {
    const simulation = this.#simulation;
    if (simulation.clock === this.#saved) return;
    const contents = encodeCheckpoint({
      physics: this.#physics,
      state: simulation.snapshot(),
      series: this.#series.commit(),
      frames: this.#frames.commit(),
      backend: simulation.backend.name,
      adapter: simulation.backend.adapter,
      ...extras,
    });
    const keepOldAs = join(this.#directory, FILES.previousCheckpoint);
    writeAtomically(join(this.#directory, FILES.checkpoint), contents, { keepOldAs });
    this.#saved = simulation.clock;
  }

  /**
   * Writes the fibers and what is bound to them, and a closing frame if none was due. It follows the
   * last checkpoint, so that a run that goes on from there drops that frame.
   */
  writeLastState(): void {
    const simulation = this.#simulation;
    if (!simulation.clock.relaxing && !this.#isFrameDue) this.#addFrame();
    this.#frames.commit();
    const { loaded: { model, scenario }, strain, living, scan } = simulation;
    if (scan) {
      this.recordSpectrum();
      writeRelaxationModulus(this.#directory, scan.points);
    }
    if (living) {
      writeAtomically(join(this.#directory, FILES.links), formatLinksCsv(living.state.permanent));
    }
    if (scenario.linkers) {
      const text = formatLinkersCsv(
        living!.links(strain)!,
        living!.singleEnds(),
        scenario.linkers.length,
      );
      writeAtomically(join(this.#directory, FILES.linkers), text);
    }
    const text = formatFibersCsv(simulation.configuration(), model.nodes, { model, strain });
    writeAtomically(join(this.#directory, FILES.fibers), text);
  }

  writeSummary(summary: Summary): void {
    writeSummary(this.#directory, summary);
  }

  writeLive(run: ActiveRun): void {
    writeLive(run);
  }

  [Symbol.dispose](): void {
    this.#series[Symbol.dispose]();
    this.#frames[Symbol.dispose]();
  }

  get #isFrameDue(): boolean {
    const { clock, loaded } = this.#simulation;
    return !clock.relaxing && clock.steps % loaded.timing.frameSteps === 0;
  }

  #addFrame(): void {
    const simulation = this.#simulation;
    this.#frames.append(encodeFrame({
      step: simulation.clock.steps,
      time: simulation.time,
      strain: simulation.strain,
      positions: simulation.configuration().positions,
      constraintForce: simulation.constraintForce(),
      links: simulation.living?.links(simulation.strain),
    }));
  }
}
