// What the charts show of a run's past, in memory that does not grow with it.

import { type SeriesRow, XY } from "../../lib/run/series_row.ts";
import type { Phase, StepRecord } from "../../lib/run/types.ts";
import { ThinnedSeries } from "../plot/thin.ts";

const COLUMNS = ["stress_xy", "strain", "gmres_iterations", "mean_speed", "max_speed"] as const;
const RUNS = 400;
const LOOP_POINTS = 800;

type Column = typeof COLUMNS[number];

export class History {
  /** The latest step that ran GMRES, of those seen. */
  lastSolve?: Pick<StepRecord, "step" | "gmresResiduals">;
  #phase: Phase = "main";
  #series: ThinnedSeries<Column> = new ThinnedSeries(COLUMNS, RUNS);
  #loop: Pick<SeriesRow, "strain" | "stress_xy">[] = [];
  readonly #loopStride: number;
  readonly #loopLength: number;

  /** The stress–strain loop keeps the last few cycles. */
  constructor(stepsPerCycle: number = LOOP_POINTS) {
    this.#loopStride = Math.ceil(4 * stepsPerCycle / LOOP_POINTS);
    this.#loopLength = Math.ceil(4 * stepsPerCycle / this.#loopStride);
  }

  clear(): void {
    this.#series = new ThinnedSeries(COLUMNS, RUNS);
    this.#loop = [];
  }

  addRow(row: Pick<SeriesRow, Column | "step" | "time">, phase: Phase = "main"): void {
    if (phase !== this.#phase) this.clear();
    this.#phase = phase;
    this.#series.add(row.time, row);
    if (row.step % this.#loopStride === 0 && this.#loop.push(row) > this.#loopLength) {
      this.#loop.shift();
    }
  }

  addRecord(record: StepRecord): void {
    const { step, time, strain, gmresIterations, meanSpeed, maxSpeed } = record;
    const row = {
      step,
      time,
      strain,
      stress_xy: record.stress[XY],
      gmres_iterations: gmresIterations,
      mean_speed: meanSpeed,
      max_speed: maxSpeed,
    };
    this.addRow(row, record.phase);
    this.noteSolve(record);
  }

  noteSolve(record: StepRecord): void {
    if (record.gmresIterations > 0) this.lastSolve = record;
  }

  curve(column: Column): { x: number[]; y: number[] } {
    return this.#series.curve(column);
  }

  /** Stress against strain: the earlier cycles, and the last one. */
  loop(): { x: number[]; y: number[] }[] {
    const last = Math.max(0, this.#loop.length - Math.ceil(this.#loopLength / 4) - 1);
    return [this.#loop.slice(0, last && last + 1), this.#loop.slice(last)]
      .map((rows) => ({ x: rows.map((row) => row.strain), y: rows.map((row) => row.stress_xy) }));
  }
}
