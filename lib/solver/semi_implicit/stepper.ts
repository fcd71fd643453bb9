// The second-order semi-implicit time step (sec:tint): a block-diagonal solve with the nonlocal flow
// of an extrapolated force, then GMRES on what that left out.

import { fieldOfFiber, readField, writeField } from "../../engine/fields.ts";
import { InstabilityError } from "../../errors.ts";
import { type Configuration, hasInterFiber } from "../../model.ts";
import { Gmres } from "../krylov/gmres.ts";
import type { FiberSystem } from "../system/fiber_system.ts";
import { columnSum, summarizeFibers } from "../system/measures.ts";
import type { StepConditions, Stepper, StepperState, StepReport } from "../system/step_types.ts";
import { followImages } from "./images.ts";
import {
  FRESH_POLICY,
  hasStrongFinitePart,
  type IterationPlan,
  planIterations,
  type PolicyState,
} from "./iteration_policy.ts";
import { FLIPPED_DEFECT, FORCE_SIZE, type Step } from "./layout.ts";
import { checkStability, NO_ZIGZAG, type Zigzag } from "./stability.ts";
import { stepRecord } from "./step_record.ts";
import { fitStiffness } from "./stiffness.ts";

/** Steps on which a jump in the forces shows in the error of the extrapolated force. */
const ECHO_STEPS = 3;

export class SemiImplicitStepper implements Stepper {
  readonly stressAt: number = 0.5;
  readonly system: FiberSystem;
  readonly #step: Step;
  readonly #gmres: Gmres;
  readonly #hasStrongFinitePart: boolean;
  #evaluations: number = 0;
  #policy: PolicyState = FRESH_POLICY;
  #zigzag: Zigzag = NO_ZIGZAG;
  #echoSteps: number = 0;
  /** Over the last step. */
  #strainChange: number = 0;

  constructor(system: FiberSystem, start: Configuration) {
    this.system = system;
    this.#step = stepRecord(system);
    this.#gmres = new Gmres(system.engine, this.#step.load.length);
    this.#hasStrongFinitePart = hasStrongFinitePart(system.model, system.fibers);
    writeField(this.#step.now.positions, start.positions, system.model.nodes);
    writeField(this.#step.now.tangents, start.tangents, system.model.nodes);
  }

  async step(conditions: StepConditions): Promise<StepReport> {
    const step = this.#step, { positions, tangents } = step.now;
    this.system.engine.phaseSeconds.clear();
    if (conditions.dt !== step.dt) {
      fitStiffness(this.system.fibers, Object.assign(step, { dt: conditions.dt }));
    }
    if (this.#policy.steps > 0) return this.#advance(conditions);

    const start = { positions: positions.slice(), tangents: tangents.slice() };
    try {
      await this.#run("fiber solves", "straighten");
      return await this.#advance(conditions);
    } catch (error) {
      positions.set(start.positions);
      tangents.set(start.tangents);
      throw error;
    }
  }

  restart(): void {
    this.#policy = FRESH_POLICY;
    this.#zigzag = NO_ZIGZAG;
  }

  /** Forces are explicit, so the history stays good. The jump is damped, and not taken for an instability. */
  noteJump(): void {
    this.#echoSteps = ECHO_STEPS;
  }

  replaceFiber(fiber: number, shape: Configuration): void {
    const { before, now } = this.#step, { nodes } = this.system.model;
    for (const [, field] of this.#stored()) fieldOfFiber(field, fiber, nodes).fill(0);
    for (const state of [before, now]) {
      writeField(fieldOfFiber(state.positions, fiber, nodes), shape.positions, nodes);
      writeField(fieldOfFiber(state.tangents, fiber, nodes), shape.tangents, nodes);
    }
    // It is taken to have come with the flow, as its neighbours have.
    const past = fieldOfFiber(before.positions, fiber, nodes), y = past.subarray(past.length / 3);
    const drift = this.#strainChange * (y[0] + y[nodes - 1]) / 2;
    for (let p = 0; p < nodes; p++) past[p] -= drift;
    this.noteJump();
  }

  configuration(): Configuration {
    return {
      positions: readField(this.#step.now.positions, this.system.model.nodes),
      tangents: readField(this.#step.now.tangents, this.system.model.nodes),
    };
  }

  constraintForce(): Float64Array {
    return readField(this.#step.now.lambda, this.system.model.nodes);
  }

  snapshot(): StepperState {
    const arrays = this.#stored().map((
      [name, field],
    ) => [name, readField(field, this.system.model.nodes)]);
    const scalars = {
      ...this.#policy,
      ...this.#zigzag,
      echoSteps: this.#echoSteps,
      strainChange: this.#strainChange,
    };
    return { arrays: Object.fromEntries(arrays), scalars };
  }

  /** The first release stored no `oldDefect`, and none of the scalars that have a default here. */
  restore({ arrays, scalars }: StepperState): void {
    for (const [name, field] of this.#stored()) {
      if (name === "oldDefect" && !arrays[name]) field.fill(0);
      else writeField(field, arrays[name], this.system.model.nodes);
    }
    const { steps, hold, forceScale, sawtooth, zigzagSteps } = scalars;
    const { zigzagFiber = 0, echoSteps = 0, strainChange = 0 } = scalars;
    this.#policy = { steps, hold, forceScale, sawtooth };
    this.#zigzag = { zigzagSteps, zigzagFiber };
    this.#echoSteps = echoSteps;
    this.#strainChange = strainChange;
  }

  /** The fields of a checkpoint, under their names there. */
  #stored(): [name: string, field: Float64Array][] {
    const { before, now } = this.#step;
    return Object.entries({
      oldPositions: before.positions,
      positions: now.positions,
      oldTangents: before.tangents,
      tangents: now.tangents,
      oldBending: before.bending,
      bending: now.bending,
      oldLambda: before.lambda,
      lambda: now.lambda,
      oldDefect: before.defect,
      defect: now.defect,
    });
  }

  async #advance({ shearAt, localDrag }: StepConditions): Promise<StepReport> {
    const { system } = this, { shearRate, strain } = shearAt(0.5), isJumpy = this.#echoSteps > 0;
    const step = Object.assign(this.#step, { shearRate, jumpy: Number(isJumpy) });
    step.history = Math.min(this.#policy.steps, 1);
    followImages(system, shearAt, step);
    this.#evaluations = 0;

    await this.#run("forces", "extrapolate");
    await system.applyForces({ positions: step.flow.positions, strain }, step.load);
    let gmresResiduals: readonly number[] = [];
    let policy = { ...this.#policy, steps: this.#policy.steps + 1 };
    if (localDrag || this.system.model.hydrodynamics === "local") {
      await this.#run("fiber solves", "localStep");
    } else {
      const plan = await this.#solveBlocks(strain);
      if (plan.limit > 0) gmresResiduals = await this.#iterate(plan);
      policy = plan.next(gmresResiduals);
      await this.#run("fiber solves", "advance");
    }
    this.#zigzag = checkStability(step.measures, this.#zigzag, isJumpy);

    this.#policy = policy;
    this.#echoSteps = Math.max(this.#echoSteps - 1, 0);
    this.#strainChange = step.images.strainChange;
    [step.before, step.now, step.next] = [step.now, step.next, step.before];
    return {
      ...summarizeFibers(step.measures, system),
      gmresIterations: Math.max(gmresResiduals.length - 1, 0),
      gmresResiduals,
      hydroEvaluations: this.#evaluations,
      phaseSeconds: Object.fromEntries(system.engine.phaseSeconds),
    };
  }

  /** The block-diagonal solve, eq:spttemp, and what it shows GMRES must do. */
  async #solveBlocks(strain: number): Promise<IterationPlan> {
    const { measures, fibers } = this.#step;
    await this.#run("forces", "guessForce");
    await this.system.flow.prepare(strain);
    await this.#evaluate(() => this.#run("fiber solves", "factorBlock"));
    await this.#run("fiber solves", "solveBlock");
    return planIterations(this.system.model, this.#policy, {
      fibers: fibers.count,
      force2: columnSum(measures, FORCE_SIZE),
      flipped2: columnSum(measures, FLIPPED_DEFECT),
      hasStrongFinitePart: this.#hasStrongFinitePart,
      isJumpy: this.#echoSteps > 0,
    });
  }

  /** Corrects the velocities by GMRES on eq:resid, and returns its residuals. */
  async #iterate(
    { limit, tolerance, strict, ownFlowOnly }: IterationPlan,
  ): Promise<readonly number[]> {
    const step = this.#step, { flow, model } = this.system;
    const skipsOthers = ownFlowOnly && hasInterFiber(model.hydrodynamics);
    const evaluate = (): Promise<void> => skipsOthers ? flow.evaluateIntra() : this.#evaluate();
    if (skipsOthers) step.flow.interVelocity.fill(0);
    const { vector, residuals } = await this.#gmres.solve({
      rightHandSide: async (output) => {
        await evaluate();
        step.output = output;
        await this.#run("GMRES", "collectResidual");
      },
      multiply: async (input, output) => {
        Object.assign(step, { input, output });
        await this.#run("fiber solves", "precondition");
        await evaluate();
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

  #evaluate(otherWork?: () => Promise<void>): Promise<void> {
    this.#evaluations++;
    return this.system.flow.evaluate(otherWork);
  }

  #run(phase: string, kernel: string): Promise<void> {
    return this.system.run(phase, kernel, this.#step);
  }
}
