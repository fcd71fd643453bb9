// The lines that close a run.

import { counted, formatCount, formatDuration, formatNumber } from "../../lib/format.ts";
import { printable } from "../../lib/printable.ts";
import type { Moduli, ModulusPair } from "../../lib/rheology/types.ts";
import type { Summary } from "../../lib/run/types.ts";

const VERBS = {
  running: "Running",
  finished: "Finished",
  interrupted: "Stopped",
  failed: "Failed",
} as const;

/** It leaves out the error and the warnings, which go to standard error. */
export function summaryText(summary: Summary, directory: string): string {
  const { status, moduli } = summary;
  const lines = [`${VERBS[status]}: ${describeSteps(summary)}.`];
  if (moduli) lines.push(...describeModuli(moduli));
  else if (status === "finished" && summary.cycles.length > 0) {
    lines.push("No moduli: every whole cycle fell within the transient (rheology.discard_cycles).");
  }
  lines.push(
    `${status === "finished" ? "Results are" : "The output so far is"} in ${printable(directory)}`,
  );
  if (status === "interrupted") lines.push("To go on, run the same command with --resume.");
  return lines.join("\n");
}

function describeSteps(summary: Summary): string {
  const { steps, planned_steps: planned, relax_steps: relax, seconds_per_step: each } = summary;
  const count = `${steps < planned ? `${formatCount(steps)} of ` : ""}${counted(planned, "step")}`;
  const parts = [
    relax > 0 && `${counted(relax, "step")} of relaxation`,
    planned > 0 && `${count} to t = ${formatNumber(summary.time, 6)}`,
  ];
  const pace = each ? ` (${formatDuration(each)} a step)` : "";
  const taken = parts.filter(Boolean).join(" and ") || "no steps";
  return `${taken} in ${formatDuration(summary.wall_seconds)}${pace}`;
}

function describeModuli(moduli: Moduli): string[] {
  const line = (symbol: string, part: keyof ModulusPair): string => {
    const spread = moduli.spread ? ` ± ${formatNumber(moduli.spread[part], 2)}` : "";
    return `  ${symbol} = ${formatNumber(moduli[part], 5)}${spread}` +
      (moduli.links[part] === 0 ? "" : `  (links: ${formatNumber(moduli.links[part])})`);
  };
  const spread = moduli.spread ? " (± is the spread between cycles)" : "";
  const third = moduli.third_harmonic;
  return [
    `Moduli over ${counted(moduli.cycles, "cycle")} after the transient${spread}:`,
    line("G′", "elastic"),
    line("G″", "viscous"),
    ...third === null ? [] : [`  third harmonic: ${formatNumber(100 * third, 2)}% of the first`],
  ];
}
