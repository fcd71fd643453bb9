// The velocity that one fiber induces at given points of an unbounded fluid, eq:intvel, on its own.

import { dragCoefficients, sphereRadius } from "../fiber/local_drag.ts";
import type { FiberGroup } from "../model.ts";
import { evaluateOnce } from "./evaluate.ts";

/** Targets in one evaluation, whose cost grows as their square. */
const BATCH = 128;
/** Each target stands in the sum as a fiber with no force, this much shorter than the source. */
const PROBE_LENGTH = 1e-9;

export interface FiberSource extends Pick<FiberGroup, "length" | "radius" | "taper"> {
  /** x, y, z at each Chebyshev node. */
  readonly positions: ArrayLike<number>;
  readonly forceDensity: ArrayLike<number>;
  readonly viscosity: number;
  readonly tolerance: number;
}

/** Within four RPY radii of the centreline it blends into the fiber's own velocity. */
export async function flowFromFiber(
  source: FiberSource,
  targets: Float64Array,
): Promise<Float64Array> {
  const { length, radius, viscosity, tolerance } = source, nodes = source.positions.length / 3;
  const drag = dragCoefficients(source, nodes),
    size = 3 * nodes,
    result = new Float64Array(targets.length);
  for (let first = 0; first < targets.length; first += 3 * BATCH) {
    const batch = targets.subarray(first, first + 3 * BATCH), fibers = 1 + batch.length / 3;
    const positions = new Float64Array(size * fibers),
      forceDensity = new Float64Array(size * fibers);
    positions.set(source.positions);
    forceDensity.set(source.forceDensity);
    for (let at = 0; at < nodes * batch.length; at++) {
      // Node 0 is the target; the others trail off along x.
      const trail = at % 3 ? 0 : PROBE_LENGTH * length * (at % size) / size;
      positions[size + at] = batch[3 * Math.floor(at / size) + at % 3] + trail;
    }
    const problem = {
      lengths: Float64Array.from({ length: fibers }, (_, i) => i ? PROBE_LENGTH * length : length),
      nodes,
      sphereRadius: sphereRadius(radius),
      dragCoefficients: Float64Array.from({ length: nodes * fibers }, (_, at) => drag[at % nodes]),
      finitePart: true,
      maxStrain: 0,
      tolerance,
    };
    const found = await evaluateOnce(problem, { positions, forceDensity, strain: 0 }, {
      threads: 1,
    });
    for (let at = 0; at < batch.length; at++) {
      result[first + at] = found[size * (1 + Math.floor(at / 3)) + at % 3] /
        (8 * Math.PI * viscosity);
    }
  }
  return result;
}
