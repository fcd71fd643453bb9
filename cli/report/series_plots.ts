// A run's rows, read once, and plots of them against time.

import type { SeriesRow } from "../../lib/run/series_row.ts";
import type { Timing } from "../../lib/scenario/timing.ts";
import { RunSeries } from "../plot/run_series.ts";
import type { Curve, Plot } from "../plot/svg.ts";

const COLUMNS = [
  "strain",
  "stress_xy",
  "stress_xy_constraint",
  "stress_xy_bending",
  "stress_xy_links",
  "gmres_residual",
  "hydro_evaluations",
  "mean_speed",
  "max_speed",
  "inextensibility_error",
  "chebyshev_tail",
];
const RUNS = 1000;
const LOOP_POINTS = 2000;
const LOOP_CYCLES = 10;

/** A plot that would show nothing is false. */
export type Plots = (Plot | false)[];

export class SeriesPlots {
  readonly series: RunSeries;
  /** Stress against strain. */
  readonly loop: Curve;
  readonly #logTime: boolean;

  constructor(rows: Iterable<SeriesRow>, timing: Timing, logTime: boolean = false) {
    const series = this.series = new RunSeries(COLUMNS, RUNS, timing.step), loop: SeriesRow[] = [];
    const steps = Math.min(timing.steps, LOOP_CYCLES * (timing.cycles?.stepsPerCycle ?? Infinity));
    const stride = Math.ceil(steps / LOOP_POINTS);
    for (const row of rows) {
      series.add(row);
      if (row.step % stride === 0 && loop.push(row) > steps / stride) loop.shift();
    }
    this.#logTime = logTime;
    this.loop = {
      label: steps < series.count ? `the last ${LOOP_CYCLES} cycles` : "the whole run",
      x: loop.map((row) => row.strain),
      y: loop.map((row) => row.stress_xy),
      style: "line",
    };
  }

  line(label: string, column: string): Curve {
    return { label, ...this.series.curve(column), style: "line" };
  }

  /** Curves of columns that the run lacks are left out. */
  overTime(title: string, label: string, all: readonly Curve[], log?: boolean): Plot | false {
    const curves = all.filter(({ y }) => Array.from(y).some((value) => !log || value > 0));
    return curves.length > 0 &&
      { title, x: { label: "time", log: this.#logTime }, y: { label, log }, curves };
  }
}
