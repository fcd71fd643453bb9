// Solves one implicit stage for the shape itself, by Newton's method with inexact linear solves.
//
// The nonlocal mobility is that of the guess, which is as accurate as the step, and is found again
// only if the corrections stray from it.

import { MEASURES, ROTATION } from "../../fiber/layout.ts";
import type { LinearSystem } from "../krylov/gmres.ts";
import type { ForceBalance } from "../linear/force_balance.ts";
import type { Shape } from "../linear/layout.ts";
import { LinearSolver } from "../linear/linear_solver.ts";
import { isSlow } from "../krylov/progress.ts";
import { columnMaximum, columnSum } from "../system/measures.ts";
import type { Shear } from "../system/step_types.ts";
import type { Formula, Mean } from "./history.ts";
import { CORRECTION, DISTANCE, Past, REMOTENESS, SLIP, SLIP_ENERGY, Stage } from "./layout.ts";

const MAX_ITERATIONS = 10;
/** A flow that gains only slowly is left at this residual, whatever was asked for. */
const FLOW_ENOUGH = 0.01;
/** The flow is solved for again if the fibers then move by this many times the error allowed. */
const FLOW_SLACK = 5;
/** Radians that a guess or a correction may turn a tangent through. */
const MAX_ROTATION = 1;
/** In fiber lengths. */
const FIRST_TRUST = 0.03;
/** What these leave lies at a few squeezed links, and need only meet the tolerance of the step. */
const NOISY_ITERATIONS = 2;
/** Bounds on the tolerance of a linear solve. */
const TIGHTEST = 0.02, LOOSEST = 0.3;
/** A linear solve that leaves this much may have missed most of the move. */
const STALLED = 0.1;
/** One fiber may be this many times further off than the root mean square of all. */
const OUTLIER = 10;
const ROUNDING = 2e-15;

export interface StageProblem extends Formula, Shear {
  readonly hasFlow: boolean;
  /** Whether links have just come and gone: see kernels/trust.ts. */
  readonly isNoisy: boolean;
  /** Each fiber is tested for modes that grow faster than this. */
  readonly fastestGrowth: number;
  /** The error allowed, in fiber lengths, and as a share of how far the fibers slip. */
  readonly tolerance: number;
  readonly relativeTolerance: number;
  /** The same share for the residual of the nonlocal flow. */
  readonly flowTolerance: number;
  /** A recent peak of how fast they slip, which outlasts a reversal of the flow. */
  readonly speed: number;
  /** How far the fibers may move from where the mobility was found. */
  readonly reach: number;
  /** The first correction over the error allowed, as an earlier stage found it. */
  readonly difficulty: number;
}

export interface StageResult {
  /** "suspect" is a solution from which some fiber may grow away too fast. */
  readonly outcome: "solved" | "suspect" | "failed";
  readonly difficulty: number;
  readonly speed: number;
}

export class Newton {
  readonly solver: LinearSolver;
  readonly measures: Float64Array;
  iterations: number = 0;
  /** Of the latest stage, and of its first linear solve. */
  corrections: number[] = [];
  residuals: readonly number[] = [];
  readonly #balance: ForceBalance;
  readonly #stage: Stage;
  readonly #residual: Float64Array;

  constructor(balance: ForceBalance) {
    const { engine, fibers, newField } = balance.system;
    this.#balance = balance;
    this.solver = new LinearSolver(balance);
    this.measures = engine.f64(MEASURES * fibers.count);
    this.#residual = engine.f64(balance.localLength);
    const past = engine.record(Past, { weights: engine.f64(3), strains: engine.f64(3) });
    this.#stage = engine.record(Stage, {
      jacobian: balance.jacobian,
      past,
      trust: engine.f64(fibers.count),
      lastMove: newField(),
      measures: this.measures,
    });
  }

  /** The least distance, in fiber lengths, that is more than the forces' rounding would move them. */
  get resolution(): number {
    const remoteness = Math.sqrt(columnMaximum(this.measures, REMOTENESS).value);
    return ROUNDING * (1 + remoteness) * this.#balance.restraint;
  }

  /** Writes the solution to `shape`, and leaves the balance at it. */
  async solve(problem: StageProblem, shape: Shape): Promise<StageResult> {
    const balance = this.#balance, { strain, hasFlow } = problem;
    Object.assign(balance.record, { rate: problem.rate, shearRate: problem.shearRate });
    await this.guess(problem.guess, strain, shape, problem.flowOnward);
    await this.#run("setOrigin", problem.origin, strain);
    if (!hasFlow) shape.flow.fill(0);
    let { difficulty, speed } = problem, excess = difficulty, strayed = Infinity;
    if (this.#turnedTooFar()) return { outcome: "failed", difficulty, speed };
    await balance.update(strain, { withBlocks: !problem.keepsBlocks });
    const isStable = problem.keepsBlocks ||
      await balance.factor(problem.fastestGrowth / problem.rate);
    const { amplification } = balance;

    // Without a history the guess is too poor to be worth an evaluation.
    let isFlowDue = hasFlow && problem.flowOnward !== undefined, sinceFlow = hasFlow ? Infinity : 0;
    this.#stage.trust.fill(FIRST_TRUST);
    if (problem.isNoisy) this.#stage.lastMove.fill(0);
    this.corrections = [];
    for (let iteration = 0, last = Infinity; iteration < MAX_ITERATIONS; iteration++) {
      if (isFlowDue && strayed > problem.reach) {
        await balance.prepareFlow(strain);
        strayed = 0;
      }
      this.iterations++;
      const tolerance = Math.min(Math.max(0.5 / excess, TIGHTEST), LOOSEST) / amplification;
      const isFlowDone = this.#flowCriterion(problem);
      const { norm, residuals } = isFlowDue
        ? await this.solver.correctWithFlow(isFlowDone)
        : await this.solver.correct(tolerance);
      if (iteration === 0 || isFlowDue) this.residuals = residuals;
      if (problem.isNoisy) await this.#run("limitCorrection");
      await this.applyCorrection();
      const size = this.#size(CORRECTION), slip = this.#size(SLIP), reached = residuals.at(-1)!;
      if (this.#turnedTooFar() || !isFlowDue && !problem.isNoisy && !(size < 2 * last)) break;
      await balance.update(strain, { withBlocks: false });

      // What is left is to the correction as the new residual is to the old.
      const kept = norm > 0 ? await this.#residualNorm() / norm : 0;
      const left = isFlowDue ? amplification * kept : Math.max(amplification * reached, kept);
      speed = Math.max(problem.speed, slip * problem.rate);
      const isLate = problem.isNoisy && iteration >= NOISY_ITERATIONS;
      const ofMotion = isLate ? Infinity : problem.relativeTolerance * speed / problem.rate;
      const allowed = Math.min(problem.tolerance, ofMotion) + this.resolution;
      const isStalled = reached > Math.max(tolerance, STALLED) && size > this.resolution;
      excess = size * Math.min(left, 1) / allowed;
      this.corrections.push(size / (slip + this.resolution));
      if (iteration === 0) difficulty = size / allowed;
      strayed += size;
      if (isFlowDue) {
        sinceFlow = isFlowDone(residuals, norm) || size <= this.resolution ? 0 : Infinity;
      } else if (hasFlow) sinceFlow += size;
      last = isFlowDue ? Infinity : size;

      const isBalanced: boolean = excess <= 1 && (isFlowDue || !isStalled);
      isFlowDue = isBalanced &&
        (sinceFlow > FLOW_SLACK * allowed || hasFlow && strayed > problem.reach);
      if (isBalanced && !isFlowDue) {
        return { outcome: isStable ? "solved" : "suspect", difficulty, speed };
      }
    }
    return { outcome: "failed", difficulty, speed };
  }

  /** Makes `shape` the balance's, and sets it from a mean of earlier ones. */
  guess(mean: Mean, strain: number, shape: Shape, flowOnward: number = 0): Promise<void> {
    this.#stage.past.flowOnward = flowOnward;
    this.#balance.record.shape = shape;
    return this.#run("predictShape", mean, strain);
  }

  /** Moves the balance's shape by its correction. */
  applyCorrection(): Promise<void> {
    return this.#run("applyCorrection");
  }

  /** How far the balance's shape is from a mean of earlier ones, in fiber lengths. */
  async distanceFrom(mean: Mean, strain: number): Promise<number> {
    await this.#run("measureDistance", mean, strain);
    return this.#size(DISTANCE);
  }

  /** Fills in the measures that all solvers have. */
  finish(): Promise<void> {
    return this.#run("finishStage");
  }

  #size(column: number): number {
    const mean = columnSum(this.measures, column) / this.#balance.system.fibers.count;
    return Math.sqrt(Math.max(mean, columnMaximum(this.measures, column).value / OUTLIER ** 2));
  }

  /**
   * The residual that a solve with the flow may leave: what a relative error in the mobility would.
   * Its solution is not judged, since the force between fibers that touch is all but free.
   */
  #flowCriterion({ rate, speed, flowTolerance }: StageProblem): LinearSystem["isDone"] {
    const peak = Math.max(1, speed / (rate * this.#size(SLIP)));
    const scale = peak * Math.sqrt(columnSum(this.measures, SLIP_ENERGY)) || 0;
    return (residuals, norm) => {
      const reached = residuals.at(-1)!, share = reached * norm / scale;
      return share <= flowTolerance && reached <= LOOSEST ||
        share <= FLOW_ENOUGH && isSlow(residuals);
    };
  }

  #turnedTooFar(): boolean {
    return !(columnMaximum(this.measures, ROTATION).value < MAX_ROTATION);
  }

  async #residualNorm(): Promise<number> {
    await this.#balance.residual(this.#residual);
    return Math.sqrt(await this.#balance.vectors.dot(this.#residual, this.#residual));
  }

  #run(kernel: string, mean: Mean = [], strain: number = 0): Promise<void> {
    const { past } = this.#stage;
    if (mean.length > 0) {
      (["first", "second", "third"] as const).forEach((name, age) => {
        const [moment, weight] = mean[age] ?? [mean[0][0], 0];
        past[name] = moment.shape;
        past.weights[age] = weight;
        past.strains[age] = strain - moment.strain;
      });
    }
    return this.#balance.system.run("fiber solves", kernel, this.#stage);
  }
}
