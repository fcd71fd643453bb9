// What each chart of a run shows.

import { formatNumber } from "../../lib/format.ts";
import type { Chart } from "./chart.ts";
import type { RunView } from "./run_view.ts";

const FIRST_STEP = "waiting for the first step";

export function stressChart({ history, progress: { last } }: RunView): Chart {
  const traces = [{ ...history.curve("stress_xy"), style: "cyan" as const }];
  return {
    title: `Stress xy ${last ? formatNumber(last.stress[1]) : ""}`.trim(),
    xLabel: "t",
    traces,
    waiting: FIRST_STEP,
  };
}

export function strainChart({ history, progress: { last } }: RunView): Chart {
  const traces = [{ ...history.curve("strain"), style: "yellow" as const }];
  return {
    title: `Strain ${last ? formatNumber(last.strain, 3) : ""}`.trim(),
    xLabel: "t",
    traces,
    waiting: FIRST_STEP,
  };
}

/** For a small window: the strain is stretched to the stress's range, and the legend gives its own. */
export function stressAndStrainChart(view: RunView): Chart {
  const chart = stressChart(view),
    stress = chart.traces[0],
    { x, y } = view.history.curve("strain");
  const [low, high] = [Math.min(...stress.y), Math.max(...stress.y)],
    [least, most] = [Math.min(...y), Math.max(...y)];
  if (!(most > least)) return chart;
  const stretched = y.map((strain) => low + (high - low) * (strain - least) / (most - least));
  const label = `strain ${formatNumber(least, 2)} to ${formatNumber(most, 2)}`;
  return { ...chart, traces: [{ label, x, y: stretched, style: "yellow" }, stress] };
}

export function loopChart({ history }: RunView): Chart {
  const [earlier, latest] = history.loop();
  const traces = [{ ...earlier, style: "dim" as const }, { ...latest, style: "magenta" as const }];
  return { title: "Stress against strain", xLabel: "strain", traces, waiting: FIRST_STEP };
}

export function speedChart({ history }: RunView): Chart {
  return {
    title: "Fiber speed",
    xLabel: "t",
    logY: true,
    traces: [
      { label: "fastest", ...history.curve("max_speed"), style: "yellow" },
      { label: "mean", ...history.curve("mean_speed"), style: "green" },
    ],
    waiting: FIRST_STEP,
  };
}

export function iterationsChart({ history, progress: { last } }: RunView): Chart {
  return {
    title: `GMRES iterations ${last?.gmresIterations ?? ""}`.trim(),
    xLabel: "t",
    wholeY: true,
    including: [0, 1],
    traces: [{ ...history.curve("gmres_iterations"), style: "green" }],
    waiting: FIRST_STEP,
  };
}

export function residualsChart({ history: { lastSolve }, progress: { last } }: RunView): Chart {
  const y = lastSolve?.gmresResiduals ?? [];
  return {
    title: lastSolve && lastSolve.step !== last?.step
      ? `Residual, step ${lastSolve.step}`
      : "Residual",
    xLabel: "iteration",
    logY: true,
    wholeX: true,
    including: [0.1, 1],
    traces: [{ x: y.map((_, i) => i), y, style: "green", marker: "•" }],
    waiting: last ? "no GMRES needed" : FIRST_STEP,
  };
}

export function moduliChart({ progress: { summary: { cycles, moduli } } }: RunView): Chart {
  const x = cycles.map(({ cycle }) => cycle), shown = moduli ?? cycles.at(-1);
  const trace = (
    symbol: string,
    part: "elastic" | "viscous",
  ): Pick<Chart["traces"][0], "label" | "x" | "y"> => ({
    label: shown && `${symbol} ${formatNumber(shown[part])}`,
    x,
    y: cycles.map((cycle) => cycle[part]),
  });
  return {
    title: moduli || !shown ? "Moduli" : "Transient",
    xLabel: "cycle",
    wholeX: true,
    traces: [{ ...trace("G′", "elastic"), style: "cyan", marker: "•" }, {
      ...trace("G″", "viscous"),
      style: "red",
      marker: "×",
    }],
    waiting: "after the first cycle",
  };
}
