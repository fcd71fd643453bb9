// The implicit time step. It covers the time that it is given in as many substeps as the accuracy,
// Newton's method and any growing mode require.

import { fieldOfFiber, readField, writeField } from "../../engine/fields.ts";
import { InstabilityError } from "../../errors.ts";
import { CHEBYSHEV_TAIL } from "../../fiber/layout.ts";
import { formatCount, formatNumber } from "../../format.ts";
import type { Configuration } from "../../model.ts";
import { ForceBalance } from "../linear/force_balance.ts";
import { findGrowingMode } from "../linear/growth.ts";
import { Shape } from "../linear/layout.ts";
import { noWork } from "../linear/linear_solver.ts";
import type { FiberSystem } from "../system/fiber_system.ts";
import { checkResolution, columnMaximum, summarizeFibers } from "../system/measures.ts";
import type { StepConditions, Stepper, StepperState, StepReport } from "../system/step_types.ts";
import { tryStep } from "./attempt.ts";
import { extended, type History, startingAt } from "./history.ts";
import { Newton } from "./newton.ts";
import * as steps from "./step_control.ts";

const FIELDS = Object.keys(Shape) as (keyof typeof Shape)[];
const MAX_SUBSTEPS = 100_000, MAX_REFUSALS = 60;
/** A step this much shorter than the time that it is added to gets nowhere. */
const SHORTEST = 1e-12;
/** Fibers that stay put in a step this many times as long as their forces need are at rest for good. */
const LONG_STEP = 1000;
const SEARCH_ITERATIONS = 24;
/**
 * Links that come and go kick the fibers at random. Following each kick closely would gain
 * nothing, and they leave no growing mode too small to be seen.
 */
const JUMP_LEEWAY = 15;

export class ImplicitStepper implements Stepper {
  readonly stressAt: number = 1;
  readonly system: FiberSystem;
  readonly #balance: ForceBalance;
  readonly #newton: Newton;
  readonly #shapes: Shape[] = [];
  /** At the end of the last step. */
  readonly #lambda: Float64Array;
  #history: History;
  #control: steps.Control = steps.FRESH_CONTROL;
  #hasJumped: boolean = false;

  constructor(system: FiberSystem, start: Configuration) {
    this.system = system;
    this.#balance = new ForceBalance(system);
    this.#newton = new Newton(this.#balance);
    this.#lambda = system.newField();
    const [shape] = this.#spares([]);
    writeField(shape.positions, start.positions, system.model.nodes);
    writeField(shape.tangents, start.tangents, system.model.nodes);
    this.#history = startingAt({ shape, strain: 0 });
  }

  async step(conditions: StepConditions): Promise<StepReport> {
    const { system } = this, newton = this.#newton;
    system.engine.phaseSeconds.clear();
    newton.solver.work = noWork();
    newton.iterations = 0;
    const { history, control, tail, ...counts } = await this.#cover(conditions);

    [this.#history, this.#control, this.#hasJumped] = [history, control, false];
    this.#lambda.set(this.#balance.record.lambda);
    const { localIterations, outerIterations, evaluations } = newton.solver.work;
    return {
      ...summarizeFibers(newton.measures, system),
      chebyshevTail: tail,
      implicit: {
        ...counts,
        newtonIterations: newton.iterations,
        krylovIterations: localIterations,
        newtonCorrections: newton.corrections,
      },
      gmresIterations: evaluations > 0 ? outerIterations : localIterations,
      gmresResiduals: newton.residuals,
      hydroEvaluations: evaluations,
      phaseSeconds: Object.fromEntries(system.engine.phaseSeconds),
    };
  }

  restart(): void {
    this.#history = startingAt(this.#history.moments[0]);
    this.#control = steps.FRESH_CONTROL;
  }

  noteJump(): void {
    this.#history = startingAt(this.#history.moments[0]);
    this.#hasJumped = true;
  }

  replaceFiber(fiber: number, { positions, tangents }: Configuration): void {
    const { shape } = this.#history.moments[0], { nodes } = this.system.model;
    writeField(fieldOfFiber(shape.positions, fiber, nodes), positions, nodes);
    writeField(fieldOfFiber(shape.tangents, fiber, nodes), tangents, nodes);
    fieldOfFiber(shape.flow, fiber, nodes).fill(0);
    this.noteJump();
  }

  configuration(): Configuration {
    const { shape } = this.#history.moments[0], { nodes } = this.system.model;
    return {
      positions: readField(shape.positions, nodes),
      tangents: readField(shape.tangents, nodes),
    };
  }

  constraintForce(): Float64Array {
    return readField(this.#lambda, this.system.model.nodes);
  }

  snapshot(): StepperState {
    const { moments, gaps, isAtJump } = this.#history, { nodes } = this.system.model;
    const fields = moments.flatMap(({ shape }, age) =>
      FIELDS.map((name) => [name + age, readField(shape[name], nodes)])
    );
    return {
      arrays: {
        ...Object.fromEntries(fields),
        lambda: this.constraintForce(),
        strains: Float64Array.from(moments, ({ strain }) => strain),
        gaps: Float64Array.from(gaps),
      },
      scalars: { ...this.#control, isAtJump: Number(isAtJump), hasJumped: Number(this.#hasJumped) },
    };
  }

  restore({ arrays, scalars }: StepperState): void {
    const { nodes } = this.system.model, shapes = this.#spares([], arrays.strains.length);
    const moments = Array.from(arrays.strains, (strain, age) => {
      for (const name of FIELDS) writeField(shapes[age][name], arrays[name + age], nodes);
      return { shape: shapes[age], strain };
    });
    writeField(this.#lambda, arrays.lambda, nodes);
    this.#history = { moments, gaps: [...arrays.gaps], isAtJump: scalars.isAtJump === 1 };
    const remembered = Object.keys(steps.FRESH_CONTROL).map((name) => [name, scalars[name]]);
    this.#control = Object.fromEntries(remembered);
    this.#hasJumped = scalars.hasJumped === 1;
  }

  /** Takes the substeps, and changes nothing that the stepper keeps. */
  async #cover(
    { dt: span, shearAt, localDrag, isFree, omega = 0 }: StepConditions,
  ): Promise<Covered> {
    const { accuracy, hydrodynamics } = this.system.model, newton = this.#newton;
    const longest = steps.longestStep(accuracy, omega), leeway = this.#hasJumped ? JUMP_LEEWAY : 1;
    const growth = steps.allowedGrowth(accuracy * leeway, localDrag ?? false);
    let history = await this.#startingHistory(shearAt(0).strain), control = this.#control;
    const isStill = omega === 0 && shearAt(1).shearRate === 0;
    let substeps = 0, refused = 0, inARow = 0, tail = 0;
    for (let done = 0;;) {
      const left = span - done, dt = steps.nextStep(control, left, longest);
      if (inARow > MAX_REFUSALS || !(dt > SHORTEST * done)) {
        throw new InstabilityError(
          `no implicit step converges, not even one of ${formatNumber(dt, 2)}`,
        );
      }
      const { outcome, difficulty, speed, moment, isSmooth, estimate } = await tryStep(newton, {
        history,
        control,
        dt,
        shearAt: (share) => shearAt(dt === left && share === 1 ? 1 : (done + share * dt) / span),
        accuracy,
        leeway,
        fastestGrowth: growth / dt,
        hasFlow: !localDrag && hydrodynamics !== "local",
        needsStress: !localDrag,
        spares: this.#spares([this.#history, history]),
      });
      const isAccurate = estimate !== undefined && estimate.excess <= 1;
      const isAtRest = isAccurate && isStill && this.#balance.restraint > LONG_STEP &&
        estimate.motion <= newton.resolution;
      const isSearched = isAccurate &&
        (outcome === "suspect" || isAtRest || leeway === 1 && steps.isSearchDue(control, dt));
      if (!isAccurate || isSearched && await this.#hasGrowingMode(growth / dt)) {
        refused++, inARow++;
        control = !estimate
          ? steps.afterFailure(control, dt, inARow)
          : isAccurate
          ? steps.afterInstability(control, dt)
          : steps.afterInaccuracy(control, estimate, inARow);
        continue;
      }
      await newton.finish();
      checkResolution(newton.measures);
      tail = Math.max(tail, columnMaximum(newton.measures, CHEBYSHEV_TAIL).value);
      history = extended(isSmooth ? { ...history, isAtJump: false } : history, moment, dt);
      control = steps.afterSuccess({ ...control, difficulty, speed }, estimate, isSearched);
      substeps++, inARow = 0, done += dt;
      if (isAtRest) {
        return { history: startingAt(moment), control, tail, substeps, refused, stepSize: left };
      }
      if (isFree || dt === left) return { history, control, tail, substeps, refused, stepSize: dt };
      if (substeps >= MAX_SUBSTEPS) {
        throw new InstabilityError(
          `one step took over ${formatCount(MAX_SUBSTEPS)} substeps of about ${
            formatNumber(dt, 2)
          }`,
        );
      }
    }
  }

  /** Positions that were given need not be the integral of their tangents, and the gap is no motion. */
  async #startingHistory(strain: number): Promise<History> {
    if (!this.#history.isAtJump) return this.#history;
    const [shape] = this.#spares([this.#history]);
    this.#balance.record.rate = Infinity;
    await this.#newton.guess([[{ ...this.#history.moments[0], strain }, 1]], strain, shape);
    return startingAt({ shape, strain });
  }

  async #hasGrowingMode(rate: number): Promise<boolean> {
    return await findGrowingMode(rate, this.#balance, this.#newton.solver, SEARCH_ITERATIONS) > 0;
  }

  /** Shapes that none of the histories holds. */
  #spares(histories: readonly History[], count: number = 2): Shape[] {
    const taken = histories.flatMap(({ moments }) => moments.map(({ shape }) => shape));
    const spares = this.#shapes.filter((shape) => !taken.includes(shape));
    while (spares.length < count) {
      spares.push(this.#balance.newShape());
      this.#shapes.push(spares.at(-1)!);
    }
    return spares;
  }
}

interface Covered {
  readonly history: History;
  readonly control: steps.Control;
  /** The largest over the substeps. */
  readonly tail: number;
  readonly substeps: number;
  readonly refused: number;
  readonly stepSize: number;
}
