// A run's frames as things to draw: smooth centrelines, links, and the cell.

import { StoredMoments } from "../../lib/flow/moments.ts";
import { tension } from "../../lib/flow/tension.ts";
import type { NamedSpring } from "../../lib/flow/types.ts";
import type { NetworkLinks } from "../../lib/kinetics/types.ts";
import type { Links, Vec3 } from "../../lib/model.ts";
import { threeSides } from "../../lib/scenario/initial_fibers.ts";
import { reducedStrain } from "../../lib/sheared_cell.ts";
import {
  coefficientMatrix,
  differentiationMatrix,
  interpolationMatrix,
} from "../../lib/spectral/chebyshev.ts";
import { alongFibers, type Matrix } from "../../lib/spectral/matrix.ts";
import type { Frame, Frames } from "../../lib/store/frames.ts";
import type { RunFolder } from "../../lib/store/run_folder.ts";

/** Corner c of the cell is bit 0, 1 and 2 of c along the three lattice vectors. */
export const CELL_EDGES: readonly number[] = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((corner) =>
  [1, 2, 4].flatMap((bit) => corner & bit ? [] : [corner, corner | bit])
);

export interface LinkSegments extends NetworkLinks {
  /** Two points a link. */
  readonly ends: Float64Array;
  readonly lengths: Float64Array;
}

export class Scene {
  readonly frames: Frames;
  readonly moments: StoredMoments;
  /** The permanent ones. */
  readonly links?: Links;
  readonly species: readonly NamedSpring[];
  readonly box?: Vec3;
  /** Evenly spaced along each fiber, ends included. By default three a node. */
  readonly samples: number;
  readonly #places: readonly number[];
  readonly #resample: Matrix;
  readonly #middle: Matrix;

  constructor(run: RunFolder, samples?: number) {
    const { domain } = run.scenario(), { nodes } = this.frames = run.frames();
    this.moments = new StoredMoments(run);
    this.links = run.links();
    this.species = this.moments.species;
    this.box = domain && threeSides(domain.box);
    const count = this.samples = samples ?? 3 * nodes + 1;
    this.#places = Array.from({ length: count }, (_, i) => 2 * i / (count - 1) - 1);
    this.#resample = interpolationMatrix(nodes, this.#places);
    this.#middle = interpolationMatrix(nodes, [0]);
  }

  /** Any field, from the nodes to the samples. */
  sample(field: Float64Array): Float64Array {
    return alongFibers(this.#resample, field);
  }

  /** Each fiber whole, in the image that has its middle in the cell. */
  centrelines(frame: Frame): Float64Array {
    const shifts = this.#shifts(frame), size = 3 * this.samples;
    return this.sample(frame.positions).map((x, at) =>
      x + shifts[3 * Math.floor(at / size) + at % 3]
    );
  }

  tension(frame: Frame): Float64Array {
    return tension(this.frames, frame, this.#places);
  }

  curvature({ positions }: Frame): Float64Array {
    const derivative = differentiationMatrix(this.frames.nodes);
    const slope = alongFibers(derivative, positions);
    const [a, b] = [this.sample(slope), this.sample(alongFibers(derivative, slope))];
    return Float64Array.from({ length: a.length / 3 }, (_, point) => {
      const [x, y, z] = [3 * point, 3 * point + 1, 3 * point + 2];
      const cross = Math.hypot(
        a[y] * b[z] - a[z] * b[y],
        a[z] * b[x] - a[x] * b[z],
        a[x] * b[y] - a[y] * b[x],
      );
      return cross / Math.hypot(a[x], a[y], a[z]) ** 3;
    });
  }

  /**
   * End a is on its fiber as drawn, and end b at the link's true length from it, which may be on an
   * image that is not drawn. That image moves with the whole strain.
   */
  linkSegments(frame: Frame): LinkSegments {
    const { links } = this.moments.of(frame), { box = [0, 0, 0], frames: { nodes } } = this;
    const count = links.fiberA.length, ends = new Float64Array(6 * count);
    const series = alongFibers(coefficientMatrix(nodes), frame.positions),
      shifts = this.#shifts(frame);
    const anchor = (fiber: number, s: number, axis: number): number => {
      const eta = 2 * s / this.frames.lengths[fiber] - 1;
      let sum = 0;
      for (let k = 0, before = eta, now = 1; k < nodes; k++) {
        sum += now * series[3 * (fiber * nodes + k) + axis];
        [before, now] = [now, 2 * eta * now - before];
      }
      return sum;
    };
    const lengths = Float64Array.from(links.fiberA, (a, link) => {
      const [i, j, k] = links.image.subarray(3 * link, 3 * link + 3);
      const image = [i * box[0] + j * frame.strain * box[1], j * box[1], k * box[2]];
      return Math.hypot(...image.map((offset, axis) => {
        const at = 6 * link + axis, shift = shifts[3 * a + axis];
        ends[at] = anchor(a, links.sA[link], axis) + shift;
        ends[at + 3] = anchor(links.fiberB[link], links.sB[link], axis) + offset + shift;
        return ends[at + 3] - ends[at];
      }));
    });
    const force = lengths.map((length, link) => {
      const { stiffness, restLength } = this.species[links.species[link]];
      return stiffness * (length - restLength);
    });
    return { ...links, ends, lengths, force };
  }

  /** Of the least leaning cell of the lattice. None in an unbounded fluid. */
  cellCorners({ strain }: Frame): Float64Array {
    if (!this.box) return new Float64Array(0);
    const [x, y, z] = this.box, lean = reducedStrain(strain, this.box) * y;
    return Float64Array.from(
      [0, 1, 2, 3, 4, 5, 6, 7].flatMap((
        c,
      ) => [(c & 1) * x + (c >> 1 & 1) * lean, (c >> 1 & 1) * y, (c >> 2) * z]),
    );
  }

  #shifts({ positions, strain }: Frame): Float64Array {
    const shifts = alongFibers(this.#middle, positions), { box } = this;
    if (!box) return shifts.fill(0);
    const g = reducedStrain(strain, box);
    for (let at = 0; at < shifts.length; at += 3) {
      const [x, y, z] = shifts.subarray(at, at + 3), up = box[1] * Math.floor(y / box[1]);
      shifts.set([
        -box[0] * Math.floor((x - g * y) / box[0]) - g * up,
        -up,
        -box[2] * Math.floor(z / box[2]),
      ], at);
    }
    return shifts;
  }
}

/** Every nth index below `count`, and the last. */
export function everyNth(count: number, n: number): number[] {
  return Array.from(
    { length: count && Math.ceil((count - 1) / n) + 1 },
    (_, i) => Math.min(i * n, count - 1),
  );
}
