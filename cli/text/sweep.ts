// A sweep in words: what it will do, and what came of it.

import { counted, formatCount, formatNumber } from "../../lib/format.ts";
import { printable } from "../../lib/printable.ts";
import { timingOf } from "../../lib/scenario/timing.ts";
import { jobsOf } from "../../lib/sweep/manifest.ts";
import type { JobOutcome } from "../../lib/sweep/read_sweep.ts";
import type { Job, Point, SweepPlan, SweepState } from "../../lib/sweep/types.ts";
import { formatValue, formatValues } from "../../lib/sweep/values.ts";

export function jobLabel(job: Job | Point): string {
  return printable("values" in job ? formatValues(job.values) : job.name);
}

export function planHeading({ title, keys, chain, relaxations, points }: SweepPlan): string {
  const relaxed = relaxations.length > 0 ? `, ${counted(relaxations.length, "relaxation")}` : "";
  const chained = chain ? ", chained" : "";
  return `${title}: ${counted(points.length, "point")} over ${keys.join(", ")}${chained}${relaxed}`;
}

export function planTable(plan: SweepPlan, isFinished: (job: Job) => boolean): string {
  const rows = jobsOf(plan).map((job) => {
    const { step, steps, relaxSteps, cycles } = timingOf(job.scenario);
    return [
      job.name,
      formatNumber(step),
      formatCount("values" in job ? steps : relaxSteps),
      cycles ? `${cycles.whole - cycles.measured} + ${cycles.measured}` : "",
      job.after ?? "",
      isFinished(job) ? "finished" : "",
    ];
  });
  return table([["folder", "step", "steps", "transient + measured", "starts from", ""], ...rows]);
}

export function outcomeLine({ status, moduli }: JobOutcome): string {
  if (!moduli) return status;
  return `${status}: G′ = ${formatNumber(moduli.elastic)}, G″ = ${formatNumber(moduli.viscous)}`;
}

export function resultsTable({ keys, points }: SweepState): string {
  const rows = points.map(({ values, status, moduli }) => {
    const numbers = [moduli?.elastic, moduli?.viscous, moduli?.thirdHarmonic];
    return [
      ...keys.map((key) => printable(formatValue(values[key]))),
      status,
      ...numbers.map((number) => number === undefined ? "" : formatNumber(number)),
    ];
  });
  const measured = points.some((point) => point.moduli) ? ["G′", "G″", "third harmonic"] : [];
  return table([[...keys, "status", ...measured], ...rows]);
}

function table(rows: readonly string[][]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) => row.map((cell, at) => cell.padEnd(widths[at])).join("  ").trimEnd())
    .join("\n");
}
