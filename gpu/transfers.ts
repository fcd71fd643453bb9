// Between the solver's f64 fields and the words that go to and from the device (layout.ts).

import { rowLength } from "../lib/engine/fields.ts";
import { BackendError } from "../lib/errors.ts";
import type { ClosePairs } from "../lib/hydro/close_pairs.ts";
import { CENTRE_WORDS, CONSTANTS } from "./layout.ts";
import type { Setup } from "./setup.ts";

const { FORCES, PAIR_COUNT, PAIR_HEAD } = CONSTANTS;
/** Differences of whole numbers below this fit in an i32. */
const MAX_WHOLE = 2 ** 30;
/** Half of what a fixed-point sum holds (common.wgsl). */
const SUM_RANGE = 2 ** 18;

/** One block of memory, as integers and as floats. */
export class Words {
  readonly integers: Int32Array<ArrayBuffer>;
  readonly floats: Float32Array<ArrayBuffer>;

  constructor(length: number) {
    this.integers = new Int32Array(length);
    this.floats = new Float32Array(this.integers.buffer);
  }
}

export function shapeWords({ problem, points }: Setup): number {
  return CENTRE_WORDS * problem.lengths.length + 3 * points;
}

export function inputWords({ problem, points }: Setup, pairs: number): number {
  return FORCES + 3 * points + pairs * (PAIR_HEAD + 6 * rowLength(problem.nodes));
}

/** Wraps each centre into the cell in f64. Without a cell, centres are taken from the first fiber. */
export function packShapes(
  setup: Setup,
  positions: Float64Array,
  strain: number,
  out: Words,
): void {
  const { problem: { nodes, lengths, scale }, plan, spacing } = setup, row = rowLength(nodes);
  const centre = [0, 0, 0];
  for (let fiber = 0; fiber < lengths.length; fiber++) {
    const at = CENTRE_WORDS * fiber, firstNode = CENTRE_WORDS * lengths.length + 3 * nodes * fiber;
    for (let axis = 0; axis < 3; axis++) {
      const start = (3 * fiber + axis) * row,
        middle = (positions[start] + positions[start + nodes - 1]) / 2;
      for (let p = 0; p < nodes; p++) {
        out.floats[firstNode + 3 * p + axis] = scale * (positions[start + p] - middle);
      }
      centre[axis] = scale * (middle - (plan ? 0 : positions[axis * row]));
    }
    centre[0] -= strain * centre[1];
    for (let axis = 0; axis < 3; axis++) {
      const steps = centre[axis] / spacing[axis],
        whole = Math.floor(steps),
        size = plan?.grid[axis];
      if (!size && Math.abs(whole) > MAX_WHOLE) {
        throw new BackendError(
          "the fibers are millions of lengths apart, which only the CPU can handle",
        );
      }
      out.integers[at + axis] = size ? whole - size * Math.floor(whole / size) : whole;
      out.floats[at + 4 + axis] = steps - whole;
    }
    out.floats[at + 3] = lengths[fiber] / 2;
  }
}

/** Returns the unit that it divided by, which keeps every sum within the fixed-point range. */
export function packForces({ problem }: Setup, density: Float64Array, out: Words): number {
  const { nodes, lengths, sphereRadius } = problem, row = rowLength(nodes);
  let largest = 0;
  for (let at = 0; at < density.length; at++) largest = Math.max(largest, Math.abs(density[at]));
  // Points that overlap each add 4/3b times their force, and all of them may overlap.
  const crowded = 4 / (3 * sphereRadius) * lengths[0] * lengths.length;
  const unit = largest * (nodes === 1 ? Math.max(1, crowded / SUM_RANGE) : 1);
  const factor = unit > 0 ? 1 / unit : 0;
  for (let fiber = 0, to = FORCES; fiber < lengths.length; fiber++) {
    for (let at = 3 * row * fiber, end = at + nodes; at < end; at++) {
      for (let axis = 0; axis < 3; axis++) out.floats[to++] = factor * density[at + axis * row];
    }
  }
  return unit;
}

export function packPairs(setup: Setup, pairs: ClosePairs, out: Words): void {
  const size = 6 * rowLength(setup.problem.nodes);
  out.integers[PAIR_COUNT] = pairs.count;
  for (
    let pair = 0, at = inputWords(setup, 0);
    pair < pairs.count;
    pair++, at += PAIR_HEAD + size
  ) {
    out.integers[at] = pairs.target[pair];
    out.integers[at + 1] = pairs.fiber[pair];
    for (let axis = 0; axis < 3; axis++) out.floats[at + 2 + axis] = pairs.offset[3 * pair + axis];
    out.floats.set(pairs.tensors.subarray(size * pair, size * (pair + 1)), at + PAIR_HEAD);
  }
}

export function unpackVelocity(
  { problem }: Setup,
  triples: Float32Array,
  unit: number,
  field: Float64Array,
): void {
  const { nodes, lengths } = problem, row = rowLength(nodes);
  for (let fiber = 0, from = 0; fiber < lengths.length; fiber++) {
    for (let at = 3 * row * fiber, end = at + nodes; at < end; at++) {
      for (let axis = 0; axis < 3; axis++) field[at + axis * row] = unit * triples[from++];
    }
  }
}
