// The report on one run.

import { counted, formatCount, formatDuration, formatNumber } from "../../lib/format.ts";
import type { RunFolder } from "../../lib/store/run_folder.ts";
import type { Summary } from "../../lib/run/types.ts";
import { type Markup, markup } from "../plot/markup.ts";
import { figures, parameters, renderPage, section } from "./page.ts";
import { runPlots } from "./run_plots.ts";
import { viewer } from "./viewer.ts";

export function runPage(run: RunFolder): string {
  const summary = run.latestSummary(), scenario = run.scenario(), status = run.state();
  const { rheology, solver } = runPlots(run), view = viewer(run);
  const links = summary.links > 0 ? `, ${counted(summary.links, "link")}` : "";
  const unfinished = "This run has not finished. The report shows it as far as it got.";
  return renderPage({
    title: summary.title,
    status,
    subtitle: `${
      counted(summary.fibers, "fiber")
    }${links}, ${scenario.fluid.hydrodynamics} hydrodynamics, on the ${summary.backend.toUpperCase()}`,
    alerts: [...status === "finished" ? [] : [summary.error ?? unfinished], ...summary.warnings],
    body: [
      headline(summary),
      rheology.length > 0 && section("Rheology", figures(rheology)),
      view && section("Fibers", view),
      solver.length > 0 && section("Solver", figures(solver)),
      section("Parameters", parameters(scenario)),
    ],
  });
}

function headline({ moduli, steps, time, wall_seconds, seconds_per_step }: Summary): Markup {
  const card = (label: string, value: string, note: string): Markup =>
    markup`<div><dt>${label}</dt><dd>${value}<small>${note}</small></dd></div>`;
  const modulus = (label: string, part: "elastic" | "viscous"): Markup | undefined =>
    moduli &&
    card(
      label,
      formatNumber(moduli[part], 5),
      moduli.spread
        ? `± ${formatNumber(moduli.spread[part], 2)} between ${moduli.cycles} cycles`
        : "from one cycle",
    );
  const third = moduli?.third_harmonic;
  return markup`<dl class="headline">${[
    modulus("Elastic modulus G′", "elastic"),
    modulus("Viscous modulus G″", "viscous"),
    typeof third === "number" &&
    card("Third harmonic", `${formatNumber(100 * third, 2)}%`, "of the first"),
    card("Steps", formatCount(steps), `to t = ${formatNumber(time, 6)}`),
    card(
      "Run time",
      formatDuration(wall_seconds),
      seconds_per_step ? `${formatDuration(seconds_per_step)} a step` : "",
    ),
  ]}</dl>`;
}
