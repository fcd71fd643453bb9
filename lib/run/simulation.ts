// A scenario on its way through time: the clock, the relaxation, the flow and the moduli around
// the solver's step. It knows nothing of files.

import { availableParallelism } from "node:os";
import { BackendError, InstabilityError } from "../errors.ts";
import { formatNumber } from "../format.ts";
import type { Configuration } from "../model.ts";
import { driftWarning } from "../rheology/drift.ts";
import { ModuliMeter } from "../rheology/moduli.ts";
import type { SpectrumPoint } from "../rheology/spectrum_point.ts";
import type { CycleModuli, Moduli } from "../rheology/types.ts";
import type { LoadedScenario } from "../scenario/load.ts";
import { frequenciesOf } from "../scenario/spectrum_rules.ts";
import { relaxesFreely } from "../scenario/timing.ts";
import { createStepper } from "../solver/stepper.ts";
import type { StepConditions, StepperState } from "../solver/system/step_types.ts";
import type { BackendChoice, BackendChooser } from "./backend_choice.ts";
import { shearAt } from "./flow.ts";
import { UNDER_RESOLVED_TAIL, underResolvedWarning } from "./health.ts";
import { explainInstability } from "./instability.ts";
import { LivingNetwork } from "./living_network.ts";
import { LivingStepper, type RunStepper } from "./living_stepper.ts";
import { type SeriesRow, XY } from "./series_row.ts";
import { SpectrumScan } from "./spectrum_scan.ts";
import type { StepRecord } from "./types.ts";

const CPU_BY_DEFAULT: BackendChoice = { name: "cpu", reason: "the default" };
const CPU_AFTER_FAILURE: BackendChoice = { name: "cpu", reason: "the GPU failed" };

export interface SimulationOptions {
  /** All cores by default. */
  readonly threads?: number;
  /** The CPU by default. */
  readonly backend?: BackendChooser;
  /** It may hear the same message many times. */
  readonly warn: (message: string) => void;
}

export interface Clock {
  readonly relaxSteps: number;
  /** The time that they cover, if they adapt. */
  readonly relaxTime?: number;
  readonly relaxing: boolean;
  /** From t = 0 on. */
  readonly steps: number;
  /** Those of a spectrum that are solved. */
  readonly frequencies?: number;
}

export interface SimulationState {
  readonly clock: Clock;
  readonly stepper: StepperState;
}

export class Simulation implements Disposable {
  readonly loaded: LoadedScenario;
  readonly threads: number;
  readonly #warn: (message: string) => void;
  /** Absent unless links come and go or fibers turn over. */
  readonly living?: LivingNetwork;
  /** Absent without `[spectrum]`. It follows the steps. */
  scan?: SpectrumScan;
  #meter?: ModuliMeter;
  #stepper!: RunStepper;
  #backend: BackendChoice;
  #clock: Clock;

  private constructor(loaded: LoadedScenario, backend: BackendChoice, options: SimulationOptions) {
    this.loaded = loaded;
    this.threads = options.threads ?? availableParallelism();
    this.#warn = options.warn;
    this.#backend = backend;
    this.living = loaded.living && new LivingNetwork(loaded, options.warn);
    this.#clock = { relaxSteps: 0, relaxing: loaded.timing.relaxSteps > 0, steps: 0 };
  }

  static async create(loaded: LoadedScenario, options: SimulationOptions): Promise<Simulation> {
    const { model, configuration, scenario: { flow, spectrum }, timing: { cycles } } = loaded;
    const choice = await options.backend?.(model) ?? CPU_BY_DEFAULT;
    if (choice.warning) options.warn(choice.warning);
    const simulation = new Simulation(loaded, choice, options);
    const { living, threads } = simulation;
    const start = (backend?: BackendChoice["factory"]): Promise<RunStepper> =>
      living
        ? LivingStepper.create(living, loaded, { threads, backend })
        : createStepper(model, configuration, { threads, backend });
    simulation.#stepper = await start(choice.factory).catch((error) => {
      simulation.#fallBack(error, "before the first step");
      return start();
    });
    const { stressAt, system } = simulation.#stepper;
    simulation.scan = spectrum && new SpectrumScan(frequenciesOf(spectrum.frequencies), system);
    simulation.#meter = cycles &&
      new ModuliMeter(flow!.strain_amplitude!, cycles, stressAt, living !== undefined);
    return simulation;
  }

  get clock(): Clock {
    return this.#clock;
  }

  get hasStepsLeft(): boolean {
    return this.#clock.relaxing || this.#clock.steps < this.loaded.timing.steps;
  }

  get done(): boolean {
    return !this.hasStepsLeft && this.scan?.nextFrequency === undefined;
  }

  /** Zero while relaxing. */
  get time(): number {
    return this.#clock.steps * this.loaded.timing.step;
  }

  /** The time spent at rest so far. */
  get relaxTime(): number {
    return this.#clock.relaxTime ?? this.#clock.relaxSteps * this.loaded.timing.relaxStep;
  }

  get strain(): number {
    return shearAt(this.loaded.scenario, this.loaded.timing, this.#clock.steps).strain;
  }

  get backend(): BackendChoice {
    return this.#backend;
  }

  get cycles(): readonly CycleModuli[] {
    return this.#meter?.recent ?? [];
  }

  moduli(): Moduli | undefined {
    return this.#meter?.moduli();
  }

  configuration(): Configuration {
    return this.#stepper.configuration();
  }

  constraintForce(): Float64Array {
    return this.#stepper.constraintForce();
  }

  /** If it throws, the state is that before the step. */
  step(): Promise<StepRecord> {
    return this.#clock.relaxing ? this.#relaxStep() : this.#mainStep();
  }

  /** Once no steps are left, and until it is done. If it throws, the state is as before. */
  async solveFrequency(): Promise<SpectrumPoint> {
    const scan = this.scan!;
    const point = await this.#withFallback(
      `at frequency ${formatNumber(scan.nextFrequency!)}`,
      () => scan.advance(() => this.configuration(), this.strain),
    );
    this.#clock = { ...this.#clock, frequencies: scan.points.length };
    if (this.done) scan.warnings().forEach(this.#warn);
    return point;
  }

  snapshot(): SimulationState {
    const stepper = this.#stepper.snapshot();
    return { clock: this.#clock, stepper: this.scan?.addTo(stepper) ?? stepper };
  }

  /** For a new simulation. The moduli are measured again from the rows that led to `state`. */
  restore(state: SimulationState, rows: Iterable<SeriesRow>): void {
    this.#stepper.restore(state.stepper);
    this.scan?.restore(state.stepper);
    this.#clock = state.clock;
    if (!this.#meter) return;
    for (const row of rows) {
      if (row.step > state.clock.steps) break;
      this.#measure(row.step, row.stress_xy, row.stress_xy_links);
    }
  }

  [Symbol.dispose](): void {
    this.#stepper.system.close();
  }

  async #relaxStep(): Promise<StepRecord> {
    const { scenario, timing } = this.loaded, isFree = relaxesFreely(scenario);
    const step = this.#clock.relaxSteps + 1, before = this.relaxTime;
    const left = scenario.time.relax - before;
    const dt = !isFree ? timing.relaxStep : step === 1 ? Math.min(left, timing.relaxStep) : left;
    let record = await this.#advance(
      { phase: "relax", step, time: isFree ? before : (step - 1 + this.#stepper.stressAt) * dt },
      { dt, shearAt: () => ({ strain: this.strain, shearRate: 0 }), localDrag: true, isFree },
    );
    let hasTimeLeft = step < timing.relaxSteps;
    if (isFree) {
      const { stepSize } = record.implicit!;
      hasTimeLeft = stepSize < left;
      record = { ...record, time: hasTimeLeft ? before + stepSize : scenario.time.relax };
      this.#clock = { ...this.#clock, relaxTime: record.time };
    }
    const goal = scenario.time.relax_speed;
    const isAtRest = goal !== undefined && record.maxSpeed < goal;
    const relaxing = !isAtRest && hasTimeLeft;
    this.#clock = { ...this.#clock, relaxSteps: step, relaxing };
    if (goal !== undefined && !isAtRest && !relaxing) {
      this.#warn(
        `time.relax ran out with the fastest fiber at speed ${formatNumber(record.maxSpeed, 3)}, ` +
          `above time.relax_speed = ${goal}`,
      );
    }
    return record;
  }

  async #mainStep(): Promise<StepRecord> {
    const { scenario, timing } = this.loaded, { steps } = this.#clock;
    // The flow jumps here, so the steps before say nothing about the next.
    if (steps === 0 || steps === timing.flowSteps) this.#stepper.restart();
    const record = await this.#advance(
      { phase: "main", step: steps + 1, time: (steps + this.#stepper.stressAt) * timing.step },
      {
        dt: timing.step,
        omega: steps < timing.flowSteps ? 2 * Math.PI * (scenario.flow?.frequency ?? 0) : 0,
        shearAt: (share) => shearAt(scenario, timing, steps, share),
      },
    );
    this.#clock = { ...this.#clock, steps: record.step };
    this.#measure(record.step, record.stress[XY], record.linkStress[XY]);
    return record;
  }

  #measure(step: number, stress: number, linkStress: number): void {
    if (step <= this.loaded.timing.flowSteps) this.#meter?.add(stress, linkStress);
    const drift = step === this.loaded.timing.flowSteps && driftWarning(this.moduli());
    if (drift) this.#warn(drift);
  }

  async #advance(
    place: Pick<StepRecord, "phase" | "step" | "time">,
    conditions: StepConditions,
  ): Promise<StepRecord> {
    const report = await this.#withFallback(
      `at step ${place.step}`,
      () => this.#stepper.step(conditions),
    )
      .catch((error) => {
        throw error instanceof InstabilityError
          ? explainInstability(error, this.loaded.scenario, place)
          : error;
      });
    if (report.chebyshevTail > UNDER_RESOLVED_TAIL) {
      this.#warn(underResolvedWarning(this.loaded.model.nodes));
    }
    const { constraintStress, bendingStress, linkStress } = report;
    const stress = constraintStress.map((part, i) => part + bendingStress[i] + linkStress[i]);
    const { strain, shearRate } = conditions.shearAt(this.#stepper.stressAt);
    const structure = this.living?.structure;
    return { ...place, strain, shearRate, stress, ...report, ...structure && { structure } };
  }

  async #withFallback<T>(when: string, work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      this.#fallBack(error, when);
      await this.#stepper.system.flow.useBackend();
      return await work();
    }
  }

  /** Throws, unless the error is one after which the CPU may take over. */
  #fallBack(error: unknown, when: string): void {
    if (!(error instanceof BackendError)) throw error;
    const failure = `the GPU failed ${when}: ${error.message}`;
    if (!this.#backend.fallsBack) throw new BackendError(failure, { cause: error });
    this.#backend = CPU_AFTER_FAILURE;
    this.#warn(`${failure}\nThe run goes on from there on the CPU.`);
  }
}
