// Solves one implicit stage for the shape itself, by Newton's method with inexact linear solves.
//
// The nonlocal mobility is that of the guess, which is as accurate as the step, and is found again
// only if the corrections stray from it.

import { MEASURES, ROTATION } from "../../fiber/layout.ts";
import type { ForceBalance } from "../linear/force_balance.ts";
import type { Shape } from "../linear/layout.ts";
import { LinearSolver } from "../linear/linear_solver.ts";
import { columnMaximum, columnSum } from "../system/measures.ts";
import type { Shear } from "../system/step_types.ts";
import type { Formula, Mean } from "./history.ts";
import { CORRECTION, DISTANCE, Past, REMOTENESS, SLIP, Stage } from "./layout.ts";

const MAX_ITERATIONS = 8;
/** Radians that a guess or a correction may turn a tangent through. */
const MAX_ROTATION = 1;
/** Bounds on the tolerance of a linear solve. */
const TIGHTEST = 0.02, LOOSEST = 0.3;
/** A linear solve that leaves this much may have missed most of the move. */
const STALLED = 0.1;
/** One fiber may be this many times further off than the root mean square of all. */
const OUTLIER = 10;
const ROUNDING = 2e-15;

export interface StageProblem extends Formula, Shear {
  readonly hasFlow: boolean;
  /** Each fiber is tested for modes that grow faster than this. */
  readonly fastestGrowth: number;
  /** The error allowed, in fiber lengths, and as a share of how far the fibers slip. */
  readonly tolerance: number;
  readonly relativeTolerance: number;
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
    const { engine, fibers } = balance.system;
    this.#balance = balance;
    this.solver = new LinearSolver(balance);
    this.measures = engine.f64(MEASURES * fibers.count);
    this.#residual = engine.f64(balance.localLength);
    const past = engine.record(Past, { weights: engine.f64(3), strains: engine.f64(3) });
    this.#stage = engine.record(Stage, {
      jacobian: balance.jacobian,
      past,
      measures: this.measures,
    });
  }

  /** The least distance, in fiber lengths, that is more than rounding. */
  get resolution(): number {
    return ROUNDING * (1 + Math.sqrt(columnMaximum(this.measures, REMOTENESS).value));
  }

  /** Writes the solution to `shape`, and leaves the balance at it. */
  async solve(problem: StageProblem, shape: Shape): Promise<StageResult> {
    const balance = this.#balance, { strain, hasFlow } = problem;
    Object.assign(balance.record, { rate: problem.rate, shearRate: problem.shearRate });
    await this.guess(problem.guess, strain, shape);
    await this.#run("setOrigin", problem.origin, strain);
    if (!hasFlow) shape.flow.fill(0);
    let { difficulty, speed } = problem, excess = difficulty, strayed = Infinity;
    if (this.#turnedTooFar()) return { outcome: "failed", difficulty, speed };
    await balance.update(strain, { withBlocks: true });
    const isStable = await balance.factor(problem.fastestGrowth / problem.rate),
      { amplification } = balance;

    this.corrections = [];
    for (let iteration = 0, last = Infinity; iteration < MAX_ITERATIONS; iteration++) {
      if (hasFlow && strayed > problem.reach) {
        await balance.prepareFlow(strain);
        strayed = 0;
      }
      this.iterations++;
      const tolerance = Math.min(Math.max(0.5 / excess, TIGHTEST), LOOSEST) / amplification;
      const { norm, residuals } = await this.solver.correct(hasFlow, tolerance);
      if (iteration === 0) this.residuals = residuals;
      await this.applyCorrection();
      const size = this.#size(CORRECTION), slip = this.#size(SLIP);
      if (this.#turnedTooFar() || !(size < 2 * last)) break;
      await balance.update(strain, { withBlocks: false });

      // What is left is to the correction as the new residual is to the old.
      const left = norm > 0
        ? Math.max(amplification * residuals.at(-1)!, await this.#residualNorm() / norm)
        : 0;
      speed = Math.max(problem.speed, slip * problem.rate);
      const allowed =
        Math.min(problem.tolerance, problem.relativeTolerance * speed / problem.rate) +
        this.resolution;
      excess = size * Math.min(left, 1) / allowed;
      strayed += size;
      this.corrections.push(size / (slip + this.resolution));
      if (iteration === 0) difficulty = size / allowed;
      const isStalled = residuals.at(-1)! > Math.max(tolerance, STALLED) && size > this.resolution;
      if (excess <= 1 && !isStalled && !(hasFlow && strayed > problem.reach)) {
        return { outcome: isStable ? "solved" : "suspect", difficulty, speed };
      }
      last = size;
    }
    return { outcome: "failed", difficulty, speed };
  }

  /** Makes `shape` the balance's, and sets it from a mean of earlier ones. */
  guess(mean: Mean, strain: number, shape: Shape): Promise<void> {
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
