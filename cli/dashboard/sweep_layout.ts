// A sweep at a glance: its jobs, and the spectrum so far.

import { counted, formatNumber } from "../../lib/format.ts";
import { groupApartFrom, groupOverSeeds } from "../../lib/sweep/seed_groups.ts";
import {
  FREQUENCY_KEY,
  type JobState,
  type PointState,
  type SweepState,
} from "../../lib/sweep/types.ts";
import { formatValues } from "../../lib/sweep/values.ts";
import { drawChart, type Trace } from "./chart.ts";
import { drawFooter, drawHeader, HEADER_ROWS, styleOfState } from "./chrome.ts";
import type { Rect, Screen } from "./screen.ts";

export interface SweepView {
  readonly sweep: SweepState;
  /** How far each running job is, by name. */
  readonly shares: ReadonlyMap<string, number>;
  readonly selected: number;
  readonly keys: string;
}

export function jobsIn({ relaxations, points }: SweepState): (JobState | PointState)[] {
  return [...relaxations, ...points];
}

export function sweepStatus(sweep: SweepState): string {
  const has = (status: string): boolean => jobsIn(sweep).some((job) => job.status === status);
  if (sweep.active || has("running")) return "running";
  return has("pending") || has("interrupted") ? "waiting" : has("failed") ? "failed" : "finished";
}

export function drawSweep(screen: Screen, view: SweepView): void {
  const { sweep } = view, jobs = jobsIn(sweep);
  const count = (status: string): number => jobs.filter((job) => job.status === status).length;
  const partial = [...view.shares.values()].reduce((sum, share) => sum + share, 0);
  drawHeader(screen, {
    title: sweep.title,
    state: sweepStatus(sweep),
    details: `${counted(sweep.points.length, "point")} over ${sweep.keys.join(", ")}`,
    share: (count("finished") + partial) / jobs.length,
    figures: ["finished", "running", "failed", "blocked", "interrupted", "pending"].filter(count)
      .map((status) => `${count(status)} ${status}`),
  });
  const height = screen.height - HEADER_ROWS - 1;
  if (height < 4 || screen.width < 40) return;
  const hasChart = height >= 14 && sweep.keys.includes(FREQUENCY_KEY);
  const tableHeight = hasChart ? Math.min(jobs.length + 3, height >> 1) : height;
  drawJobs(screen, { x: 0, y: HEADER_ROWS, width: screen.width, height: tableHeight }, view);
  if (hasChart) {
    drawChart(screen, {
      x: 0,
      y: HEADER_ROWS + tableHeight,
      width: screen.width,
      height: height - tableHeight,
    }, {
      title: "Moduli",
      xLabel: "frequency",
      logX: true,
      logY: true,
      traces: spectra(sweep),
      waiting: "after the first point",
    });
  }
  drawFooter(screen, view.keys, jobs[view.selected].error?.split("\n")[0] ?? "", "red");
}

function drawJobs(screen: Screen, rect: Rect, { sweep, shares, selected }: SweepView): void {
  const { x, y, width, height } = screen.frame(rect, "Jobs"),
    jobs = jobsIn(sweep),
    rows = height - 1;
  const first = Math.max(0, Math.min(jobs.length - rows, selected - (rows >> 1))),
    right = x + Math.min(width, 110) - 1;
  screen.textBefore(
    right,
    y,
    `${"status".padEnd(12)}${"G′".padStart(9)}${"G″".padStart(10)}`,
    "dim",
  );
  jobs.slice(first, first + rows).forEach((job, i) => {
    const isSelected = first + i === selected, share = shares.get(job.name), row = y + 1 + i;
    const label = "values" in job ? formatValues(job.values) : job.name;
    screen.text(
      x,
      row,
      `${isSelected ? "▸" : " "} ${label}`,
      isSelected ? "bold" : "plain",
      right - x - 32,
    );
    screen.text(
      right - 31,
      row,
      share === undefined ? job.status : `${job.status} ${Math.floor(100 * share)}%`,
      styleOfState(job.status),
    );
    if (!("moduli" in job && job.moduli)) return;
    screen.textBefore(right - 10, row, formatNumber(job.moduli.elastic));
    screen.textBefore(right, row, formatNumber(job.moduli.viscous));
  });
}

function spectra({ points }: SweepState): Trace[] {
  const measured = groupOverSeeds(points).filter(({ moduli }) => moduli);
  return groupApartFrom(FREQUENCY_KEY, measured).flatMap((curve, i) => {
    const groups = curve.toSorted((a, b) => a.frequency! - b.frequency!),
      x = groups.map(({ frequency }) => frequency!);
    const means = (part: "elastic" | "viscous"): number[] =>
      groups.map(({ moduli }) => moduli![part].mean);
    return [
      { label: i ? undefined : "G′", x, y: means("elastic"), style: "cyan", marker: "•" },
      { label: i ? undefined : "G″", x, y: means("viscous"), style: "red", marker: "×" },
    ];
  });
}
