// The one part of the inter-fiber sum that a device leaves to the CPU, since it needs f64: pairs that
// the finest quadrature level does not resolve, folded into weights.

import type { Engine } from "../engine/engine.ts";
import { Places } from "./geometry.ts";
import { NearLists } from "./near_lists.ts";
import { quadratureLevels } from "./quadrature_levels.ts";
import type { ScaledProblem } from "./scaling.ts";

/** Sorted by target, in an order that does not depend on the threads. Valid until the next `find`. */
export interface ClosePairs {
  readonly count: number;
  /** fiber · nodes + node. */
  readonly target: Int32Array;
  readonly fiber: Int32Array;
  /** x, y, z from the middle of the source image's chord to the target, scaled. */
  readonly offset: Float64Array;
  /** Six padded rows a pair (xx, xy, xz, yy, yz, zz), for the weighted forces w (L/2) f. */
  readonly tensors: Float32Array;
}

export class ClosePairFinder {
  readonly #lists?: NearLists;
  readonly #tensorSize: number = 0;
  #order: Int32Array = new Int32Array(0);
  #pairs: ClosePairs = this.#allocate(0);

  constructor(problem: ScaledProblem, positions: Float64Array, engine: Engine) {
    const [, panel, finest] = quadratureLevels(problem);
    if (!finest) return;
    const geometry = new Places(engine, problem, positions, [finest], 0);
    this.#lists = new NearLists(engine, problem, geometry, { panel, groups: 0 });
    this.#tensorSize = 6 * geometry.record.row;
  }

  async find(strain: number): Promise<ClosePairs> {
    if (!this.#lists) return this.#pairs;
    await this.#lists.update(strain);
    const { pairMembers, pairOffsets, pairTensors, pairCapacity } = this.#lists.record;
    const count = this.#lists.pairCount, size = this.#tensorSize;
    if (count > this.#order.length) {
      this.#order = new Int32Array(pairCapacity);
      this.#pairs = this.#allocate(pairCapacity);
    }
    // One thread numbers all of a fiber's pairs, in the order that it meets them.
    const order = this.#order.subarray(0, count);
    for (let pair = 0; pair < count; pair++) order[pair] = pair;
    order.sort((a, b) =>
      pairMembers[2 * a] - pairMembers[2 * b] || pairMembers[2 * a + 1] - pairMembers[2 * b + 1] ||
      a - b
    );

    const { target, fiber, offset, tensors } = this.#pairs;
    order.forEach((pair, place) => {
      target[place] = pairMembers[2 * pair];
      fiber[place] = pairMembers[2 * pair + 1];
      offset.set(pairOffsets.subarray(4 * pair, 4 * pair + 3), 3 * place);
      tensors.set(pairTensors.subarray(size * pair, size * (pair + 1)), size * place);
    });
    return { ...this.#pairs, count };
  }

  #allocate(capacity: number): ClosePairs {
    return {
      count: 0,
      target: new Int32Array(capacity),
      fiber: new Int32Array(capacity),
      offset: new Float64Array(3 * capacity),
      tensors: new Float32Array(this.#tensorSize * capacity),
    };
  }
}
