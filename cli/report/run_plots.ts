// The plots of a run's report.

import type { RunFolder } from "../../lib/store/run_folder.ts";
import type { SeriesColumn } from "../../lib/run/series_row.ts";
import { timingOf } from "../../lib/scenario/timing.ts";
import type { Curve, Plot } from "../plot/svg.ts";
import { ThinnedSeries } from "../plot/thin.ts";

const COLUMNS = [
  "strain",
  "stress_xy",
  "stress_xy_constraint",
  "stress_xy_bending",
  "stress_xy_links",
  "gmres_iterations",
  "gmres_residual",
  "hydro_evaluations",
  "mean_speed",
  "max_speed",
  "inextensibility_error",
  "chebyshev_tail",
] as const satisfies SeriesColumn[];
const RUNS = 1000;
const LOOP_POINTS = 2000;
const LOOP_CYCLES = 10;

type Plots = (Plot | false)[];

export function runPlots(run: RunFolder): { rheology: Plots; solver: Plots } {
  const scenario = run.scenario(),
    { cycles, links } = run.latestSummary(),
    timing = timingOf(scenario);
  const series = new ThinnedSeries(COLUMNS, RUNS), loop: [strain: number, stress: number][] = [];
  const loopSteps = Math.min(
    timing.steps,
    LOOP_CYCLES * (timing.cycles?.stepsPerCycle ?? Infinity),
  );
  const stride = Math.ceil(loopSteps / LOOP_POINTS);
  for (const row of run.rows()) {
    series.add(row.time, row);
    if (row.step % stride === 0 && loop.push([row.strain, row.stress_xy]) > loopSteps / stride) {
      loop.shift();
    }
  }
  if (series.count === 0) return { rheology: [], solver: [] };

  const line = (label: string, column: typeof COLUMNS[number]): Curve => ({
    label,
    ...series.curve(column),
    style: "line",
  });
  const overTime = (title: string, label: string, curves: Curve[], log?: boolean): Plot | false =>
    curves.some(({ y }) => !log || Array.from(y).some((value) => value > 0)) &&
    { title, x: { label: "time" }, y: { label, log }, curves };
  const parts = [
    line("constraint", "stress_xy_constraint"),
    line("bending", "stress_xy_bending"),
    ...links ? [line("links", "stress_xy_links")] : [],
  ];
  const byCycle = (label: string, part: "elastic" | "viscous"): Curve => ({
    label,
    x: cycles.map(({ cycle }) => cycle),
    y: cycles.map((cycle) => cycle[part]),
  });
  const flows = scenario.flow !== undefined, iterates = scenario.fluid.hydrodynamics !== "local";
  return {
    rheology: [
      overTime("Shear stress", "stress xy", [line("total", "stress_xy"), ...parts]),
      flows && {
        title: "Stress against strain",
        x: { label: "strain" },
        y: { label: "stress xy" },
        curves: [{
          label: loopSteps < series.count ? `the last ${LOOP_CYCLES} cycles` : "the whole run",
          x: loop.map(([x]) => x),
          y: loop.map(([, y]) => y),
          style: "line",
        }],
      },
      flows && overTime("Strain", "strain", [line("imposed strain", "strain")]),
      cycles.length > 0 &&
      {
        title: "Moduli, cycle by cycle",
        x: { label: "cycle" },
        y: { label: "modulus" },
        curves: [byCycle("G′", "elastic"), byCycle("G″", "viscous")],
      },
    ],
    solver: [
      iterates &&
      overTime("GMRES", "count a step", [
        line("evaluations", "hydro_evaluations"),
        line("iterations", "gmres_iterations"),
      ]),
      iterates &&
      overTime("GMRES residual", "relative residual", [{
        ...line("on steps that iterate", "gmres_residual"),
        style: undefined,
      }], true),
      overTime(
        "Fiber speed",
        "speed",
        [line("mean", "mean_speed"), line("fastest", "max_speed")],
        true,
      ),
      overTime("Resolution", "size", [
        line("inextensibility error", "inextensibility_error"),
        line("last Chebyshev coefficients", "chebyshev_tail"),
      ], true),
    ],
  };
}
