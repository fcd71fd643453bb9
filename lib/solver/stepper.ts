// The second-order semi-implicit time step (sec:tint): a block-diagonal solve with the nonlocal flow
// of an extrapolated force, then GMRES on what that left out.

import { cpuBackend } from "../cpu/backend.ts";
import { Engine } from "../cpu/engine.ts";
import { readField, writeField } from "../cpu/fields.ts";
import { CONSTANTS } from "../cpu/layout.ts";
import { InstabilityError } from "../errors.ts";
import type { BackendFactory, HydroBackend } from "../hydro/backend.ts";
import {
  type Configuration,
  fiberCount,
  hasFinitePart,
  hasInterFiber,
  type Model,
} from "../model.ts";
import { Gmres } from "./gmres.ts";
import {
  FRESH_POLICY,
  type IterationPlan,
  planIterations,
  type PolicyState,
} from "./iteration_policy.ts";
import { columnSum, summarizeFibers } from "./measures.ts";
import { checkStability } from "./stability.ts";
import { hydroProblem, type StepRecord, stepRecord } from "./step_record.ts";
import type { StepConditions, StepperState, StepReport } from "./step_types.ts";

/** The fields that carry over between steps, each from its oldest copy to the one being made. */
const STATE = [
  ["oldPositions", "positions", "newPositions"],
  ["oldTangents", "tangents", "newTangents"],
  ["oldBending", "bending", "newBending"],
  ["oldLambda", "lambda", "newLambda"],
  ["defect", "newDefect"],
] as const;
const STORED = STATE.flatMap((copies) => copies.slice(0, -1));

/** A thread pays for its start only with this many fibers to itself. */
const FIBERS_PER_THREAD = 8;

export interface StepperOptions {
  readonly threads: number;
  /** The CPU by default. */
  readonly backend?: BackendFactory;
}

export class Stepper {
  readonly #model: Model;
  readonly #engine: Engine;
  readonly #step: StepRecord;
  readonly #gmres: Gmres;
  #backend?: HydroBackend;
  #evaluations: number = 0;
  #policy: PolicyState = FRESH_POLICY;
  #zigzagSteps: number = 0;

  private constructor(model: Model, engine: Engine, start: Configuration) {
    this.#model = model;
    this.#engine = engine;
    this.#step = stepRecord(engine, model);
    this.#gmres = new Gmres(engine, this.#step.force.length);
    writeField(this.#step.positions, start.positions, model.nodes);
    writeField(this.#step.tangents, start.tangents, model.nodes);
  }

  static async create(
    model: Model,
    start: Configuration,
    { threads, backend }: StepperOptions,
  ): Promise<Stepper> {
    const engine = new Engine(Math.min(threads, Math.ceil(fiberCount(model) / FIBERS_PER_THREAD)));
    try {
      const stepper = new Stepper(model, engine, start);
      await stepper.useBackend(backend);
      return stepper;
    } catch (error) {
      engine.close();
      throw error;
    }
  }

  async useBackend(factory: BackendFactory = cpuBackend): Promise<void> {
    this.#backend?.close();
    this.#backend = undefined;
    if (!hasInterFiber(this.#model.hydrodynamics)) return;
    const { midPositions: positions, force: forceDensity, interVelocity: velocity } = this.#step;
    const fields = { positions, forceDensity, velocity };
    this.#backend = await factory(hydroProblem(this.#model), fields, this.#engine);
  }

  /** Throws `InstabilityError` or `BackendError`, and then leaves the state as it was. */
  async step({ dt, shearRate, strain, localDrag }: StepConditions): Promise<StepReport> {
    const step = Object.assign(this.#step, { dt, shearRate, strain });
    step.history = Math.min(this.#policy.steps, 1);
    this.#engine.phaseSeconds.clear();
    this.#evaluations = 0;

    await this.#run("forces", "extrapolate");
    let gmresResiduals: readonly number[] = [];
    let policy = { ...this.#policy, steps: this.#policy.steps + 1 };
    if (localDrag || this.#model.hydrodynamics === "local") {
      await this.#run("fiber solves", "localStep");
    } else {
      const plan = await this.#solveBlocks(strain);
      if (plan.limit > 0) gmresResiduals = await this.#iterate(plan);
      policy = plan.next(gmresResiduals);
      await this.#run("fiber solves", "advance");
    }
    this.#zigzagSteps = checkStability(step.measures, this.#zigzagSteps);

    this.#policy = policy;
    for (const copies of STATE) {
      const spare = step[copies[0]];
      copies.forEach((name, age) => step[name] = step[copies[age + 1]] ?? spare);
    }
    const volume = this.#model.box?.reduce((product, side) => product * side) ?? 1;
    return {
      ...summarizeFibers(step.measures, volume),
      gmresIterations: Math.max(gmresResiduals.length - 1, 0),
      gmresResiduals,
      hydroEvaluations: this.#evaluations,
      phaseSeconds: Object.fromEntries(this.#engine.phaseSeconds),
    };
  }

  /** Forgets the multistep history. For when the step size changes or the flow jumps. */
  restart(): void {
    this.#policy = FRESH_POLICY;
    this.#zigzagSteps = 0;
  }

  configuration(): Configuration {
    return {
      positions: readField(this.#step.positions, this.#model.nodes),
      tangents: readField(this.#step.tangents, this.#model.nodes),
    };
  }

  /** λ at the middle of the last step. */
  constraintForce(): Float64Array {
    return readField(this.#step.lambda, this.#model.nodes);
  }

  snapshot(): StepperState {
    const arrays = STORED.map((name) => [name, readField(this.#step[name], this.#model.nodes)]);
    const scalars = { ...this.#policy, zigzagSteps: this.#zigzagSteps };
    return { arrays: Object.fromEntries(arrays), scalars };
  }

  restore({ arrays, scalars }: StepperState): void {
    for (const name of STORED) writeField(this.#step[name], arrays[name], this.#model.nodes);
    const { steps, hold, forceScale, sawtooth, zigzagSteps } = scalars;
    this.#policy = { steps, hold, forceScale, sawtooth };
    this.#zigzagSteps = zigzagSteps;
  }

  close(): void {
    this.#backend?.close();
    this.#backend = undefined;
    this.#engine.close();
  }

  /** The block-diagonal solve, eq:spttemp, and what it shows GMRES must do. */
  async #solveBlocks(strain: number): Promise<IterationPlan> {
    const { measures, halfLength } = this.#step;
    await this.#run("forces", "guessForce");
    await this.#backend?.prepare(strain);
    await this.#evaluate(() => this.#run("fiber solves", "factorBlock"));
    await this.#run("fiber solves", "solveBlock");
    return planIterations(this.#model, this.#policy, {
      fibers: halfLength.length,
      force2: columnSum(measures, CONSTANTS.FORCE_SIZE),
      flipped2: columnSum(measures, CONSTANTS.FLIPPED_DEFECT),
    });
  }

  /** Corrects the velocities by GMRES on eq:resid, and returns its residuals. */
  async #iterate({ limit, tolerance, strict }: IterationPlan): Promise<readonly number[]> {
    const step = this.#step;
    const { vector, residuals } = await this.#gmres.solve({
      rightHandSide: async (output) => {
        await this.#evaluate();
        step.output = output;
        await this.#run("GMRES", "collectResidual");
      },
      multiply: async (input, output) => {
        Object.assign(step, { input, output });
        await this.#run("fiber solves", "precondition");
        await this.#evaluate();
        await this.#run("GMRES", "subtractNonlocal");
      },
      isDone: (residuals) => residuals.length > limit || !(residuals.at(-1)! > tolerance),
    });
    if (strict && residuals.at(-1)! > tolerance) {
      throw new InstabilityError(
        `GMRES did not reach numerics.gmres_tolerance = ${tolerance} in ${limit} iterations`,
      );
    }
    step.input = vector;
    await this.#run("fiber solves", "correctVelocity");
    return residuals;
  }

  /** Applies the nonlocal mobility to `force`. The CPU's part overlaps with a device's. */
  async #evaluate(otherWork?: () => Promise<void>): Promise<void> {
    this.#evaluations++;
    const onCpu = async (): Promise<void> => {
      await otherWork?.();
      if (hasFinitePart(this.#model.hydrodynamics)) {
        await this.#run("finite part", "intraFiberVelocity");
      }
    };
    await (this.#backend?.apply(onCpu) ?? onCpu());
  }

  #run(phase: string, kernel: string): Promise<void> {
    return this.#engine.run(phase, kernel, this.#step, this.#step.halfLength.length);
  }
}
