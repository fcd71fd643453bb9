// The step counts and cycles that follow from a scenario. Steps all have one size, so a time that
// falls between two steps is rounded up to the next one.

import type { ParsedScenario, Scenario } from "./schema.ts";

/** With this many semi-implicit steps a cycle the moduli may be off by 4%, and with twice as many by 1%. */
export const ADVISED_STEPS_PER_CYCLE: number = 20;

/** A quotient this close to a whole number, relative to its size, is that number. */
const ROUNDING = 1e-12;

export interface Cycles {
  readonly period: number;
  /** A whole number only if the step divides the period. */
  readonly stepsPerCycle: number;
  /** Cycles completed while the flow is on. */
  readonly whole: number;
  /** The transient, which may outlast the run. */
  readonly discarded: number;
  /** Whole cycles after the transient. With none there are no moduli. */
  readonly measured: number;
}

export interface Timing {
  readonly step: number;
  /** Steps from t = 0 on. */
  readonly steps: number;
  /** The time that they reach: the end asked for, or less than a step past it. */
  readonly end: number;
  /** The flow is on for this many steps, and off from then on. At most `steps`. */
  readonly flowSteps: number;
  readonly relaxStep: number;
  /** Steps before t = 0, unless `relax_speed` ends them early or they adapt. */
  readonly relaxSteps: number;
  /** Steps from one frame to the next. */
  readonly frameSteps: number;
  /** Absent unless the flow oscillates. */
  readonly cycles?: Cycles;
}

/** a / b, without the rounding error that would make 0.3 / 0.1 less than 3. */
export function quotient(a: number, b: number): number {
  const ratio = a / b, whole = Math.round(ratio);
  return Math.abs(ratio - whole) <= ROUNDING * whole ? whole : ratio;
}

type Reacting = Partial<Pick<ParsedScenario, "fibers" | "linkers">>;

/** Whether links come and go, or fibers turn over. */
export function isLiving({ fibers = [], linkers }: Reacting): boolean {
  return linkers !== undefined || fibers.some((group) => group.lifetime !== undefined);
}

/** Whether `relax` takes steps as long as the accuracy allows. Reactions need steps of one size. */
export function relaxesFreely(
  scenario: Pick<ParsedScenario, "time"> & Reacting,
): boolean {
  return scenario.time.scheme === "implicit" && !isLiving(scenario);
}

/** The end time that the scenario asks for, in whichever of the three ways. */
export function requestedEnd(
  { time, flow, rheology }: Pick<Scenario, "time" | "flow" | "rheology">,
): number {
  if (time.end !== undefined) return time.end;
  return (time.cycles ?? rheology.discard_cycles + time.measure_cycles!) / flow!.frequency!;
}

export function timingOf(
  scenario: Pick<Scenario, "time" | "flow" | "rheology" | "output">,
): Timing {
  const { time, flow, rheology, output } = scenario;
  const stepsIn = (span: number): number => Math.ceil(quotient(span, time.step));
  const steps = stepsIn(requestedEnd(scenario));
  const flowSteps = flow ? Math.min(steps, stepsIn(flow.stop_time ?? Infinity)) : 0;
  const timing = {
    step: time.step,
    steps,
    end: steps * time.step,
    flowSteps,
    relaxStep: time.relax_step,
    relaxSteps: Math.ceil(quotient(time.relax, time.relax_step)),
    frameSteps: Math.max(1, Math.round(output.frame_interval / time.step)),
  };
  if (flow?.frequency === undefined) return timing;
  const period = 1 / flow.frequency;
  const stepsPerCycle = quotient(period, time.step);
  const whole = Math.floor(quotient(flowSteps, stepsPerCycle));
  const discarded = rheology.discard_cycles;
  const measured = Math.max(0, whole - discarded);
  return { ...timing, cycles: { period, stepsPerCycle, whole, discarded, measured } };
}

/** The longest step, up to `step`, that gives a whole and adequate number of steps a cycle. */
export function fittedStep(step: number, frequency: number): number {
  const asGiven = quotient(1 / frequency, step);
  const fitted = Math.max(ADVISED_STEPS_PER_CYCLE, Math.ceil(asGiven));
  return fitted === asGiven ? step : 1 / (frequency * fitted);
}
