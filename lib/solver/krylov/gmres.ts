// GMRES from a zero guess, without restarts, on vectors in shared memory.

import type { Engine } from "../../engine/engine.ts";
import { Combination, VECTOR_BLOCK } from "./layout.ts";

const PHASE = "GMRES";

export interface LinearSystem {
  rightHandSide(output: Float64Array): Promise<void>;
  /** Makes the method flexible: `multiply` gets what this writes, which may be an inexact solve. */
  precondition?(input: Float64Array, direction: Float64Array): Promise<void>;
  multiply(input: Float64Array, output: Float64Array): Promise<void>;
  /** Asked before each iteration, with the relative residuals so far. */
  isDone(residuals: readonly number[]): boolean;
}

export interface Solution {
  /** Valid until the next solve. */
  readonly vector: Float64Array;
  /** That of the right-hand side. */
  readonly norm: number;
  /** The operator in the Krylov basis, column by column. */
  readonly hessenberg: readonly (readonly number[])[];
  /** Relative residuals: 1, then one an iteration. */
  readonly residuals: readonly number[];
}

export class Gmres {
  readonly #engine: Engine;
  readonly #job: Combination;
  /** Grows to the longest solve so far, and is kept. */
  readonly #basis: Float64Array[] = [];
  readonly #directions: Float64Array[] = [];

  constructor(engine: Engine, length: number) {
    this.#engine = engine;
    const sums = engine.f64(Math.ceil(length / VECTOR_BLOCK));
    this.#job = engine.record(Combination, { length, sums });
  }

  async solve(system: LinearSystem): Promise<Solution> {
    const first = this.#vector(0);
    await system.rightHandSide(first);
    const norm = Math.sqrt(await this.#combine(first, 1, first, 0, first));
    if (!(norm > 0)) return { vector: first, norm, hessenberg: [], residuals: [norm] };

    // Givens rotations keep the Hessenberg matrix triangular, column by column.
    const hessenberg: number[][] = [], columns: number[][] = [], rotations: [number, number][] = [];
    const directions = system.precondition ? this.#directions : this.#basis;
    const rotated = [norm], residuals = [1];
    for (let length = norm; length > 0 && !system.isDone(residuals);) {
      const k = columns.length, input = this.#vector(k);
      await this.#combine(input, 1 / length, input, 0, input);
      await system.precondition?.(input, directions[k] ??= this.#engine.f64(input.length));
      await system.multiply(directions[k], this.#vector(k + 1));
      const column = await this.#orthogonalize(k + 1);
      hessenberg.push([...column]);
      length = column[k + 1];
      rotations.forEach(([cos, sin], i) => {
        const [a, b] = [column[i], column[i + 1]];
        column[i] = cos * a + sin * b;
        column[i + 1] = cos * b - sin * a;
      });
      const diagonal = Math.hypot(column[k], length);
      const cos = column[k] / diagonal, sin = length / diagonal;
      column[k] = diagonal;
      columns.push(column);
      rotations.push([cos, sin]);
      rotated.push(-sin * rotated[k]);
      rotated[k] *= cos;
      residuals.push(Math.abs(rotated[k + 1]) / norm);
    }

    const weights = backSubstitute(columns, rotated);
    const vector = directions[0] ?? first;
    await this.#combine(vector, weights[0] ?? 0, vector, 0, vector);
    for (let k = 1; k < weights.length; k++) {
      await this.#combine(vector, 1, directions[k], weights[k], vector);
    }
    return { vector, norm, hessenberg, residuals };
  }

  /** Modified Gram–Schmidt on vector k: its parts along the earlier ones, then what is left. */
  async #orthogonalize(k: number): Promise<number[]> {
    const vector = this.#basis[k];
    const parts = [await this.#combine(vector, 1, vector, 0, this.#basis[0])];
    for (let i = 0; i < k; i++) {
      parts.push(await this.#combine(vector, 1, this.#basis[i], -parts[i], this.#basis[i + 1]));
    }
    parts[k] = Math.sqrt(parts[k]);
    return parts;
  }

  /** target ← keep · target + add · source. Returns target · probe. */
  async #combine(
    target: Float64Array,
    keep: number,
    source: Float64Array,
    add: number,
    probe: Float64Array,
  ): Promise<number> {
    const job = Object.assign(this.#job, { target, keep, source, add, probe });
    await this.#engine.run(PHASE, "combine", job, job.sums.length);
    return job.sums.reduce((sum, part) => sum + part, 0);
  }

  #vector(k: number): Float64Array {
    return this.#basis[k] ??= this.#engine.f64(this.#job.length);
  }
}

function backSubstitute(columns: readonly number[][], rightHandSide: readonly number[]): number[] {
  const solution = rightHandSide.slice(0, columns.length);
  for (let k = columns.length - 1; k >= 0; k--) {
    solution[k] /= columns[k][k];
    for (let i = 0; i < k; i++) solution[i] -= columns[k][i] * solution[k];
  }
  return solution;
}
