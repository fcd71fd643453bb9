// The fibers' places for one step: wrapped into the cell, binned, and sampled on quadrature levels.

import { blendRadius, type QuadratureLevel } from "./quadrature_levels.ts";
import { longest, type ScaledProblem } from "./scaling.ts";
import { boxVolume, reducedStrain } from "../sheared_cell.ts";
import type { Vec3 } from "../model.ts";
import type { Engine } from "../engine/engine.ts";
import { operatorRows, paddedRow, rowLength } from "../engine/fields.ts";
import { Geometry, Level, SEGMENT } from "./layout.ts";
import { Sort } from "../engine/layout.ts";

export const SEARCH_PHASE = "neighbours";
/** Enough that finding a cell's candidates costs less than testing them. */
const POINTS_PER_CELL = 32;

export function sortRecord(engine: Engine, count: number, bins: number): Sort {
  const [keys, starts, order] = [count, bins + 1, count].map((length) => engine.i32(length));
  return engine.record(Sort, { count, bins, keys, starts, order });
}

export class Places {
  readonly record: Geometry;
  readonly #engine: Engine;
  readonly #box?: Vec3;
  readonly #maxCells: number;

  constructor(
    engine: Engine,
    problem: ScaledProblem,
    positions: Float64Array,
    levels: readonly QuadratureLevel[],
    cutoff: number,
  ) {
    const { nodes, lengths, scale, sphereRadius } = problem;
    const fibers = lengths.length, points = fibers * nodes;
    this.#engine = engine;
    this.#box = problem.box;
    this.#maxCells = Math.ceil(points / POINTS_PER_CELL);
    this.record = engine.record(Geometry, {
      nodes,
      row: rowLength(nodes),
      fibers,
      scale,
      sphereRadius,
      blendRadius: blendRadius(problem),
      cutoff,
      widestRadius: longest(levels[0].radii),
      longestHalf: nodes === 1 ? 0 : longest(lengths) / 2,
      positions,
      halfLength: engine.f64(lengths.map((length) => length / 2)),
      levels: levelRecord(engine, levels, fibers),
      centres: engine.f64(4 * fibers),
      wrappedCentres: engine.f64(4 * fibers),
      wrappedPoints: engine.f64(4 * points),
      capsules: engine.f32(4 * fibers),
      fibersByCell: sortRecord(engine, fibers, this.#maxCells),
      pointsByCell: sortRecord(engine, points, this.#maxCells),
    });
    this.record.fibersByCell.count = problem.sources ?? fibers;
  }

  async update(strain: number): Promise<void> {
    const geometry = this.record, box = this.#box ?? this.#enclosingBox();
    const cells = cellCounts(box, this.#maxCells);
    [geometry.boxX, geometry.boxY, geometry.boxZ] = box;
    [geometry.cellsX, geometry.cellsY, geometry.cellsZ] = cells;
    geometry.strain = this.#box ? reducedStrain(strain, box) : 0;
    await this.#engine.run(SEARCH_PHASE, "placeFiber", geometry, geometry.fibers);
    for (const sort of [geometry.fibersByCell, geometry.pointsByCell]) {
      sort.bins = boxVolume(cells);
      await this.#engine.run(SEARCH_PHASE, "countingSort", sort, 1);
    }
  }

  /** A box in which no fiber is near an image of any, so that one search serves both fluids. */
  #enclosingBox(): Vec3 {
    const { positions, nodes, row, scale, longestHalf, widestRadius, blendRadius } = this.record;
    const margin = 2 * (longestHalf * (2 + widestRadius) + blendRadius) || 1;
    const side = (axis: number): number => {
      let low = Infinity, high = -Infinity;
      for (let at = axis * row; at < positions.length; at += 3 * row) {
        for (let node = at; node < at + nodes; node++) {
          low = Math.min(low, positions[node]);
          high = Math.max(high, positions[node]);
        }
      }
      return (high - low) * scale + 2 * margin;
    };
    return [side(0), side(1), side(2)];
  }
}

/** Cells as near to cubes as the box allows, `most` of them at most. */
function cellCounts(box: Vec3, most: number): Vec3 {
  const counts: [number, number, number] = [1, 1, 1];
  for (;;) {
    const sides = box.map((side, axis) => side / counts[axis]);
    const axis = sides.indexOf(Math.max(...sides));
    if (boxVolume(counts) / counts[axis] * (counts[axis] + 1) > most) return counts;
    counts[axis]++;
  }
}

/** The first level, which leads to the others. */
function levelRecord(
  engine: Engine,
  [level, ...finer]: readonly QuadratureLevel[],
  fibers: number,
): Level {
  const padded = rowLength(level.nodes), segments = padded / 4;
  // Padding repeats the last node with no weight, so that it is never a point of its own.
  const rows = Array.from({ length: padded }, (_, q) => Math.min(q, level.nodes - 1));
  const record = engine.record(Level, {
    segments,
    resample: engine.f32(operatorRows(level.resample.subMatrixRow(rows))),
    weights: engine.f32(paddedRow(level.weights)),
    radii: engine.f32(paddedRow(level.radii)),
    sources: engine.f32(4 * SEGMENT * segments * fibers),
  });
  if (finer.length > 0) {
    record.next = levelRecord(engine, finer, fibers);
    record.next.refinement = finer[0].nodes / level.nodes;
  }
  return record;
}
