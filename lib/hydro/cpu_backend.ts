// The inter-fiber velocity on the CPU: an Ewald sum in a box, a direct sum without one.

import type {
  BackendFactory,
  EvaluationWork,
  HydroBackend,
  HydroFields,
  HydroProblem,
} from "./backend.ts";
import { type CostModel, type EwaldPlan, planEwald } from "./ewald_plan.ts";
import { type QuadratureLevel, quadratureLevels } from "./quadrature_levels.ts";
import { longest, type ScaledProblem, scaleProblem } from "./scaling.ts";
import { boxVolume } from "../sheared_cell.ts";
import { fitSmoothPart } from "./smooth_part.ts";
import type { Engine } from "../engine/engine.ts";
import { rowLength } from "../engine/fields.ts";
import { Places, SEARCH_PHASE } from "./geometry.ts";
import { gridRecord } from "./grid_record.ts";
import { NearLists } from "./near_lists.ts";
import { Evaluation, type Grid, SEGMENT, STENCIL, TARGET_BLOCK } from "./layout.ts";

/** Nanoseconds on one core, with a third of the once-a-step search counted in. */
const CPU_COSTS: CostModel = {
  perPair: 1.6,
  perFiberPair: 12,
  perStencilPoint: 0.7,
  perGridPoint: 1.1,
  maxAxis: 4096,
  maxGridPoints: 2 ** 26,
};

export const cpuBackend: BackendFactory = (problem, fields, engine) =>
  Promise.resolve().then(() => new CpuBackend(problem, fields, engine));

/** The shared memory that the backend will write to, at uniform density. */
export function cpuBackendBytes(unscaled: HydroProblem): number {
  const problem = scaleProblem(unscaled), plan = problem.box && planEwald(problem, CPU_COSTS);
  const { nodes, lengths: { length: fibers } } = problem;
  const levels = quadratureLevels(problem),
    { entries, closePairs } = expectedLists(problem, levels, plan);
  const levelNodes = levels.reduce((sum, level) => sum + level.nodes, 0);
  const gridPoints = plan?.grid.reduce((product, n) => product * (n + plan.width), 1) ?? 0;
  // In vectors. A point has a stencil, and eight more for its place, force, velocity and sorting.
  const perFiber = SEGMENT * levelNodes / 4 + nodes * (STENCIL + 8);
  return 16 *
    (fibers * perFiber + gridPoints + entries + closePairs * (3 + 1.5 * rowLength(nodes)));
}

/** A guess at the length of the near lists, and at the close pairs, for uniform density. */
function expectedLists(
  { nodes, lengths, box }: HydroProblem,
  levels: readonly QuadratureLevel[],
  plan?: EwaldPlan,
): { entries: number; closePairs: number } {
  const points = lengths.length * nodes,
    halfCubes = lengths.reduce((sum, length) => sum + (length / 2) ** 3, 0);
  // The targets that a level leaves unresolved fill a little more than an ellipsoid around each fiber.
  const unresolved = ({ radii }: QuadratureLevel): number =>
    box ? 6 * longest(radii) ** 2 * halfCubes * points / boxVolume(box) : 0;
  const segments = rowLength(nodes) / 4, resolved = plan ? plan.pairs / 4 + plan.fiberPairs : 0;
  // Half of an unresolved fiber's segments are within the cutoff, and already counted.
  const entries = resolved + points * (segments + 1) + unresolved(levels[0]) * (segments / 2 + 1);
  return { entries, closePairs: unresolved(levels.at(-1)!) };
}

class CpuBackend implements HydroBackend {
  readonly #engine: Engine;
  readonly #lists: NearLists;
  readonly #job: Evaluation;
  readonly #plan?: EwaldPlan;
  readonly #grid?: Grid;

  constructor(unscaled: HydroProblem, fields: HydroFields, engine: Engine) {
    const problem = scaleProblem(unscaled), levels = quadratureLevels(problem);
    const lengths = problem.lengths.subarray(0, problem.sources);
    const plan = problem.box && planEwald({ ...problem, lengths }, CPU_COSTS);
    const geometry = new Places(engine, problem, fields.positions, levels, plan?.cutoff ?? 0);
    const expected = expectedLists(problem, levels, plan);
    this.#engine = engine;
    this.#plan = plan;
    this.#lists = new NearLists(engine, problem, geometry, { panel: levels[1], ...expected });
    this.#job = engine.record(Evaluation, {
      search: this.#lists.record,
      forceDensity: fields.forceDensity,
      velocity: fields.velocity,
      nearVelocity: engine.f32(4 * geometry.record.pointsByCell.count),
    });
    if (plan) {
      this.#job.grid = this.#grid = gridRecord(engine, plan, problem.box!, geometry.record);
      this.#grid.pointsByPlane.count = lengths.length * problem.nodes;
      this.#job.smoothPolynomials = engine.f32(smoothPolynomials(problem, plan));
      this.#job.smoothTerms = this.#job.smoothPolynomials.length / 8;
    } else {
      // The direct sum marks the fibers that it skips, a byte each.
      engine.reserveScratch(problem.lengths.length + 32);
    }
  }

  async prepare(strain: number): Promise<void> {
    await this.#lists.update(strain);
    const grid = this.#grid;
    if (!grid) return;
    await this.#engine.run(SEARCH_PHASE, "placeStencils", grid, grid.geometry.fibers);
    await this.#engine.run(SEARCH_PHASE, "countingSort", grid.pointsByPlane, 1);
  }

  async apply(meanwhile?: () => Promise<void>): Promise<void> {
    const engine = this.#engine, job = this.#job, grid = this.#grid;
    const { fibers, pointsByCell } = job.search.geometry;
    await meanwhile?.();
    await engine.run("near field", "loadForces", job, fibers);
    const blocks = Math.ceil(pointsByCell.count / TARGET_BLOCK);
    await engine.run("near field", "nearField", job, blocks);
    if (grid) {
      await engine.run("far field", "forwardPlane", grid, grid.z.size);
      await engine.run("far field", "solveModes", grid, grid.x.size);
      await engine.run("far field", "inversePlane", grid, grid.z.size);
    }
    await engine.run(grid ? "far field" : "near field", "gatherVelocity", job, fibers);
  }

  work(): EvaluationWork {
    return { ...this.#lists.countPairs(), plan: this.#plan };
  }

  /** All its memory is the engine's. */
  close(): void {}
}

/** Each coefficient in all four lanes, A and C by turns. */
function smoothPolynomials({ sphereRadius }: ScaledProblem, plan: EwaldPlan): number[] {
  const { a, c } = fitSmoothPart(plan, sphereRadius);
  return a.flatMap((_, k) => [a[k], c[k]]).flatMap((x) => [x, x, x, x]);
}
