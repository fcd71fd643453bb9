// The defaults that depend on other keys.

import type { Findings } from "./findings.ts";
import type { ParsedScenario, Scenario } from "./schema.ts";
import { ADVISED_STEPS_PER_CYCLE, fittedStep, quotient, relaxesFreely } from "./timing.ts";

export const IMPLICIT_STEPS_PER_CYCLE: number = 40;
const FRAME_STEPS_WITHOUT_CYCLES = 10;

/** The narrowest Gaussians that the nodes resolve, as in the paper. */
function defaultWidth(nodes: number): number {
  return nodes < 24 ? 0.1 : nodes < 28 ? 0.07 : 0.05;
}

/** One cycle or one second, whichever is longer, in whole cycles. */
export function defaultDiscard(frequency: number = 1): number {
  return Math.max(1, Math.ceil(quotient(frequency, 1)));
}

/** Undefined if a step is needed and was not given. */
function timeWithDefaults(
  time: ParsedScenario["time"],
  parsed: Partial<ParsedScenario>,
  fitStep: boolean,
): Scenario["time"] | undefined {
  // Steps that adapt start from no value of `step`, so that all frequencies can share a relaxation.
  const whole = time.relax_step ?? (time.relax || 1);
  if (parsed.spectrum) {
    const { cycles: _, measure_cycles: __, ...rest } = time;
    return { ...rest, scheme: "implicit", step: whole, end: 0, relax_step: whole };
  }
  const frequency = parsed.flow?.frequency, isImplicit = time.scheme === "implicit";
  const usual = frequency ? 1 / (IMPLICIT_STEPS_PER_CYCLE * frequency) : whole;
  const given = time.step ?? (isImplicit ? usual : undefined);
  if (given === undefined) return undefined;
  const step = fitStep && frequency ? fittedStep(given, frequency) : given;
  const relax_step = relaxesFreely({ ...parsed, time }) ? whole : time.relax_step ?? given;
  return { ...time, step, relax_step };
}

/** With `fitStep`, the step is shortened to suit the frequency; that of `relax` is not. */
export function withDefaults(parsed: Partial<ParsedScenario>, fitStep: boolean): Partial<Scenario> {
  const { links, linkers, time, rheology, output, sweep: _, ...rest } = parsed;
  const scenario: Partial<Scenario> = rest;
  const frequency = parsed.flow?.frequency;
  if (links && parsed.numerics) {
    scenario.links = { ...links, width: links.width ?? defaultWidth(parsed.numerics.nodes) };
  }
  if (linkers && parsed.numerics) {
    const width = defaultWidth(parsed.numerics.nodes);
    scenario.linkers = linkers.map((one, at) => ({
      name: `linker-${at}`,
      ...one,
      width: one.width ?? width,
      ...one.file === undefined && { start: one.start ?? "equilibrium" },
      ...one.speed !== undefined && { at_end: one.at_end ?? "wait" },
    }));
  }
  scenario.rheology = { discard_cycles: rheology?.discard_cycles ?? defaultDiscard(frequency) };
  scenario.time = time && timeWithDefaults(time, parsed, fitStep);
  if (scenario.time && output) {
    const { step } = scenario.time;
    const interval = frequency
      ? 1 / (ADVISED_STEPS_PER_CYCLE * frequency)
      : FRAME_STEPS_WITHOUT_CYCLES * step;
    scenario.output = { ...output, frame_interval: output.frame_interval ?? interval };
  }
  return scenario;
}

/** A run folder's scenario states every value, so its former defaults do not follow an override. */
export function warnOfPinnedDefaults(parsed: Partial<ParsedScenario>, findings: Findings): void {
  const warn = (key: string, stated: unknown, usual: number, cause: string): void => {
    const { overridden } = findings;
    if (stated === undefined || stated === usual) return;
    if (!overridden.includes(cause) || overridden.includes(key)) return;
    const reason =
      `is stated, so it does not follow ${cause}; --set ${key}= gives the default, ${usual}`;
    findings.warn(key, stated, reason);
  };
  const { links, linkers = [], numerics, rheology, flow } = parsed;
  if (numerics) {
    const usual = defaultWidth(numerics.nodes);
    const springs = [
      ["links", links] as const,
      ...linkers.map((one, at) => [`linkers.${at}`, one] as const),
    ];
    for (const [table, spring] of springs) {
      if (spring?.width !== "point") warn(`${table}.width`, spring?.width, usual, "numerics.nodes");
    }
  }
  const discard = defaultDiscard(flow?.frequency);
  warn("rheology.discard_cycles", rheology?.discard_cycles, discard, "flow.frequency");
}
