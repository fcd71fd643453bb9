// A sweep in words: what it will do, and what came of it.

import { counted, formatCount, formatNumber } from "../../lib/format.ts";
import { printable } from "../../lib/printable.ts";
import { relaxesFreely, timingOf } from "../../lib/scenario/timing.ts";
import { jobsOf } from "../../lib/sweep/manifest.ts";
import type { JobOutcome } from "../../lib/sweep/read_sweep.ts";
import type { Job, Point, SweepPlan, SweepState } from "../../lib/sweep/types.ts";
import { formatValue, formatValues } from "../../lib/sweep/values.ts";
import { driftMark, MODULI_HEADINGS, moduliCells, withError } from "./moduli.ts";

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
    const adapts = !("values" in job) && relaxesFreely(job.scenario);
    return [
      job.name,
      adapts ? "adapts" : formatNumber(step),
      adapts ? "" : formatCount("values" in job ? steps : relaxSteps),
      cycles ? `${cycles.whole - cycles.measured} + ${cycles.measured}` : "",
      job.after ?? "",
      isFinished(job) ? "finished" : "",
    ];
  });
  return table([["folder", "step", "steps", "transient + measured", "starts from", ""], ...rows]);
}

export function outcomeLine({ status, moduli }: JobOutcome): string {
  if (!moduli) return status;
  const [elastic, viscous, ...detrended] = moduliCells(moduli);
  const drift = moduli.drifting ? "the stress drifts; " : "";
  return `${status}: G′ = ${elastic}, G″ = ${viscous}` +
    (detrended[0] && ` (${drift}detrended: ${detrended.join(", ")})`);
}

export function resultsTable({ keys, points }: SweepState): string {
  const rows = points.map(({ values, status, moduli }) => [
    ...keys.map((key) => printable(formatValue(values[key]))),
    status,
    ...moduli ? [...moduliCells(moduli), withError(moduli.thirdHarmonic), driftMark(moduli)] : [],
  ]);
  const measured = points.some((point) => point.moduli)
    ? [...MODULI_HEADINGS, "third harmonic", ""]
    : [];
  return table([[...keys, "status", ...measured], ...rows]);
}

function table(rows: readonly string[][]): string {
  const widths = rows[0].map((_, column) =>
    Math.max(...rows.map((row) => row[column]?.length ?? 0))
  );
  return rows.map((row) => row.map((cell, at) => cell.padEnd(widths[at])).join("  ").trimEnd())
    .join("\n");
}
