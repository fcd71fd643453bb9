// What a run goes through, in words: its relaxation, and then its flow and steps or its spectrum.

import { counted, formatNumber } from "../format.ts";
import type { LoadedScenario } from "./load.ts";
import { frequenciesOf } from "./spectrum_rules.ts";
import { relaxesFreely } from "./timing.ts";

/** An empty label continues the row above. */
export type Row = [label: string, text: string];

export function courseRows(loaded: LoadedScenario): Row[] {
  const { spectrum } = loaded.scenario;
  if (!spectrum) return [["flow", flowText(loaded)], ...relaxRows(loaded), ...stepRows(loaded)];
  const all = frequenciesOf(spectrum.frequencies);
  const range = [...new Set([all[0], all.at(-1)!])].map((each) => formatNumber(each)).join(" to ");
  const count = counted(all.length, "frequency", "frequencies");
  return [...relaxRows(loaded), ["spectrum", `${count} by linear response, ${range}`]];
}

function flowText({ scenario: { flow, domain }, timing }: LoadedScenario): string {
  const start = domain?.initial_strain
    ? `, from strain ${formatNumber(domain.initial_strain)}`
    : "";
  if (!flow) return `at rest${start}`;
  const duration = timing.flowSteps * timing.step;
  const stop = timing.flowSteps < timing.steps ? `, off from t = ${formatNumber(duration, 8)}` : "";
  const { frequency = 0, strain_amplitude: amplitude = 0, shear_rate: rate } = flow;
  const motion = rate === undefined
    ? `frequency ${formatNumber(frequency)}, strain amplitude ${formatNumber(amplitude)}, ` +
      `peak shear rate ${formatNumber(2 * Math.PI * frequency * amplitude)}`
    : `steady shear at rate ${formatNumber(rate)}, adding strain ${formatNumber(rate * duration)}`;
  return motion + start + stop;
}

function relaxRows({ scenario, timing: { relaxStep, relaxSteps } }: LoadedScenario): Row[] {
  if (relaxSteps === 0) return [];
  const { relax, relax_speed: speed } = scenario.time;
  const span = relaxesFreely(scenario)
    ? `up to ${formatNumber(relax)}, in steps that adapt`
    : `${counted(relaxSteps, "step")} of ${formatNumber(relaxStep)}`;
  return [["relax", span + (speed ? `, or until all are slower than ${formatNumber(speed)}` : "")]];
}

function stepRows({ scenario: { time }, timing }: LoadedScenario): Row[] {
  const { step, steps, end, frameSteps, cycles } = timing;
  const finer = time.scheme === "implicit"
    ? `, subdivided to accuracy ${formatNumber(time.accuracy)}`
    : "";
  const rows: Row[] = [[
    "run",
    `${counted(steps, "step")} of ${formatNumber(step)}${finer}, to t = ${formatNumber(end, 8)}`,
  ]];
  if (cycles) {
    const { whole, stepsPerCycle, discarded, measured } = cycles;
    const run = `${counted(whole, "whole cycle")} of ${formatNumber(stepsPerCycle, 8)} steps`;
    rows.push(["moduli", `${run}: ${Math.min(whole, discarded)} discarded, ${measured} measured`]);
  }
  return [...rows, ["frames", `one every ${counted(frameSteps, "step")}`]];
}
